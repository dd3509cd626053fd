packwatch_program(packwatch-cli COLD QT
  PRIVATE common_cli common_forms ground_fit ground_listings ground_pdf ground_session)
