/* Start-up, console and assertions for a test on a Cortex-M under QEMU. */
#ifndef CORTEX_H
#define CORTEX_H

void print(const char *text);
void finish(int status) __attribute__((noreturn));
void failed(const char *where) __attribute__((noreturn));

#define QUOTE(x) #x
#define LINE(x) QUOTE(x)
#define EXPECT(ok) ((ok) ? (void)0 : failed(__FILE__ ":" LINE(__LINE__) ": " #ok))
#define RUN(test) (test(), print("ok " #test "\n"))

#endif
