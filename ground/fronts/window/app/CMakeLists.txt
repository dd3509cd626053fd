packwatch_program(packwatch COLD QT PRIVATE common_cli ground_window Qt6::Multimedia)
