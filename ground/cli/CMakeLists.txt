packwatch_program(packwatch-cli
  SOURCES main.cpp record_command.cpp
  PRIVATE common_cli ground_review ground_session)
