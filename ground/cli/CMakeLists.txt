packwatch_program(packwatch-cli
  SOURCES fit_command.cpp import_commands.cpp listing_commands.cpp main.cpp output_commands.cpp 
          profile_commands.cpp record_command.cpp
  PRIVATE common_cli common_forms ground_fit ground_report ground_session)
