/* Makes 200 requests of 24 bytes. Half way, it starts a child that makes others. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int churn(int count, size_t size)
{
    while (count--) {
        void *volatile data = malloc(size);
        free(data);
    }
    return 0;
}

int main(int argc, char **argv)
{
    int status = 1;

    if (argc == 1)
        return churn(1000, 7777);
    churn(100, 24);
    if (strcmp(argv[1], "system") == 0) {
        status = system(argv[0]);
    } else if (fork() != 0) {
        wait(&status);
    } else {
        return strcmp(argv[1], "exec") == 0 ? execl(argv[0], argv[0], (char *)NULL) : churn(1000, 7777);
    }
    churn(100, 24);
    return status != 0;
}
