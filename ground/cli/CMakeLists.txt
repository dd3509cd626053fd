packwatch_program(packwatch-cli
  SOURCES fit_command.cpp main.cpp record_command.cpp
  PRIVATE common_cli ground_fit ground_review ground_session)
