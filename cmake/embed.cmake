# cmake -DNAME=... -DINPUT=... -DOUTPUT=... -P embed.cmake
# Writes a source file that defines deckmesh::embedded::NAME as the bytes of INPUT. The assembler
# takes them in, as a font of megabytes would take minutes as a string.
file(SIZE ${INPUT} size)
file(SHA1 ${INPUT} hash)
file(WRITE ${OUTPUT} "// From bytes with the hash ${hash}.
#include \"formats/common/output/embedded.h\"
asm(R\"(.pushsection .rodata
deckmesh_embedded_${NAME}: .incbin \"${INPUT}\"
.byte 0
.popsection)\");
extern \"C\" [[gnu::visibility(\"hidden\")]] const char deckmesh_embedded_${NAME}[];
const std::string_view deckmesh::embedded::${NAME}(deckmesh_embedded_${NAME}, ${size});
")
