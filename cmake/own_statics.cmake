# cmake -DOBJDUMP=... -DFOLDER=... -DOUTPUT=... -P own_statics.cmake
#
# GCC marks the static variables of inline functions as unique, and the dynamic linker then gives a
# whole process one of each. With a second OpenCASCADE in it, as Python programs often have, the two
# would share their type descriptors, and crash. A plain definition that is found first prevents that,
# so this writes one for each such variable that starts as zero.
file(GLOB libraries ${FOLDER}/libTK*.so)
execute_process(COMMAND ${OBJDUMP} --dynamic-syms ${libraries} COMMAND grep " u .* [.]bss"
                OUTPUT_VARIABLE table)
string(REGEX REPLACE "[^\n]*[.]bss[ \t]+([0-9a-f]+)[^\n]* ([^ \n]+)\n" ".comm \\2, 0x\\1, 8;" lines "${table}")
list(REMOVE_DUPLICATES lines)
list(JOIN lines "\n" text)
file(WRITE ${OUTPUT} "asm(R\"(${text})\");\n")
