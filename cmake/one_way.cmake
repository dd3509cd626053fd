# Safety rule 1, link half: configuring fails if a target under one of the given folders links a
# target from car/ or compiles a source from it. tests/ counts as car/, since it links the car.
# .ci/check-one-way holds the include half.

function(forbid_links_to_car)
  foreach(folder IN LISTS ARGN)
    targets_below(${PROJECT_SOURCE_DIR}/${folder} targets)
    foreach(target IN LISTS targets)
      sources_of(${target} paths)
      links_of(${target} links)
      foreach(link IN LISTS links)
        get_property(home TARGET ${link} PROPERTY SOURCE_DIR)
        list(APPEND paths ${home}/${link})
      endforeach()
      foreach(path IN LISTS paths)
        file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${path})
        if(name MATCHES "^(car|tests)/")
          message(FATAL_ERROR "${target} uses ${name}: the ground must not depend on car/")
        endif()
      endforeach()
    endforeach()
  endforeach()
endfunction()
