# cmake -DNAME=... -DINPUT=... -DOUTPUT=... -P embed.cmake
# Writes a source file that defines deckmesh::embedded::NAME as the bytes of INPUT.
file(READ ${INPUT} digits HEX)
string(LENGTH "${digits}" length)
string(REGEX REPLACE "(..)" "\\\\x\\1" text "${digits}")
file(WRITE ${OUTPUT} "#include \"formats/common/output/embedded.h\"
const std::string_view deckmesh::embedded::${NAME}(\"${text}\", ${length} / 2);
")
