/* Preloaded, this turns glibc's mtrace on in a program that does not call it. */
#include <mcheck.h>

__attribute__((constructor)) static void start(void) { mtrace(); }
