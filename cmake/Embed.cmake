# fragmill_embed(TARGET FUNCTION FOLDER PATTERN...) compiles the matching text files into TARGET, where
# `EmbeddedFiles FUNCTION()` returns them. The build runs this same file as a script to write that source.

if(CMAKE_SCRIPT_MODE_FILE)
  string(REPLACE "|" ";" NAMES "${NAMES}")
  set(entries "")
  foreach(name IN LISTS NAMES)
    file(READ "${FOLDER}/${name}" content)
    string(APPEND entries "        {\"${name}\", R\"embedded(${content})embedded\"},\n")
  endforeach()
  file(WRITE "${OUTPUT}" "#include \"core/support/embedded.h\"

namespace fragmill {
EmbeddedFiles ${FUNCTION}() {
    static constexpr EmbeddedFile kFiles[] = {
${entries}    };
    return kFiles;
}
}
")
  return()
endif()

function(fragmill_embed target function folder)
  list(TRANSFORM ARGN PREPEND "${folder}/")
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE "${folder}" ${ARGN})
  list(TRANSFORM names PREPEND "${folder}/" OUTPUT_VARIABLE files)
  list(JOIN names "|" joined)
  set(output "${PROJECT_BINARY_DIR}/generated/${function}.cpp")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DFUNCTION=${function}" "-DFOLDER=${folder}"
            "-DNAMES=${joined}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS ${files} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Embedding ${folder}"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
endfunction()
