/* For a machine whose C library has a console: the host, and QEMU with semihosting. */
#include <stdio.h>
#include <stdlib.h>

void print(const char *text)
{
    fputs(text, stdout);
}

void finish(int status)
{
    exit(status);
}
