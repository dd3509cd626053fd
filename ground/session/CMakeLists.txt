packwatch_library(ground_session COLD QT MOC PUBLIC common_net ground_link ground_station)
