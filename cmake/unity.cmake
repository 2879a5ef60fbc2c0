# Unity builds. Most of the time for one source file goes on the headers and templates that its neighbours use too,
# so the files of one folder are compiled together. CMake's own UNITY_BUILD writes absolute paths into the batches,
# which would keep checkouts from sharing a ccache.

# In a batch, -Wshadow takes one file's local variable to hide another file's constant, and -Wsubobject-linkage takes
# each file for a header. tools/lint.py compiles every file alone, without these exceptions.
# GCC 12's -Wrestrict and -Wstringop-overflow misfire inside std::string, depending on what else is in the batch.
set(GEODRAPE_UNITY_WARNINGS -Wno-shadow)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  list(APPEND GEODRAPE_UNITY_WARNINGS -Wno-subobject-linkage -Wno-restrict -Wno-stringop-overflow)
endif()

# Adds source files to a target, in batches of at most batch_size files of one folder. A new file thus changes only
# the batches of its own folder. The files lie under root, which is one of the target's include directories.
function(geodrape_add_sources target root batch_size)
  set(folders "")
  foreach(source ${ARGN})
    # Xlib defines macros such as None and Status, which would break the files after it.
    file(STRINGS ${source} xlib REGEX "^#include <X11/" LIMIT_COUNT 1)
    if(xlib OR NOT GEODRAPE_UNITY)
      target_sources(${target} PRIVATE ${source})
      continue()
    endif()
    file(RELATIVE_PATH path ${root} ${source})
    cmake_path(GET path PARENT_PATH folder)
    string(REPLACE "/" "_" folder ${folder})
    list(APPEND folders ${folder})
    list(APPEND files_${folder} ${path})
  endforeach()

  list(REMOVE_DUPLICATES folders)
  foreach(folder ${folders})
    list(LENGTH files_${folder} count)
    math(EXPR batches "(${count} + ${batch_size} - 1) / ${batch_size}")
    foreach(number RANGE 1 ${batches})
      math(EXPR first "${count} * (${number} - 1) / ${batches}")
      math(EXPR length "${count} * ${number} / ${batches} - ${first}")
      list(SUBLIST files_${folder} ${first} ${length} lines)
      list(TRANSFORM lines REPLACE ".+" "#include \"\\0\"\n")
      list(JOIN lines "" text)
      set(batch ${CMAKE_CURRENT_BINARY_DIR}/unity/${folder}_${number}.cpp)
      file(CONFIGURE OUTPUT ${batch} CONTENT "${text}" @ONLY)
      target_sources(${target} PRIVATE ${batch})
      set_source_files_properties(${batch} PROPERTIES COMPILE_OPTIONS "${GEODRAPE_UNITY_WARNINGS}")
    endforeach()
  endforeach()
endfunction()
