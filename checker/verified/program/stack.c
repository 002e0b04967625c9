/* Extracted code recurses along lists, so the program runs on a stack as large as the memory.
   Only the pages that it touches are ever allocated. */

#include <caml/callback.h>
#include <caml/misc.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

/* OCaml cannot raise an exception where a collection runs out of memory. */
static void at_limit(char *format, va_list arguments) {
  fputs("error: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  _exit(3);
}

static void *run(void *argv) {
  caml_main(argv);
  return NULL;
}

int main(int argc, char **argv) {
  (void)argc;
  caml_fatal_error_hook = at_limit;
  size_t size = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 4 < size) size = limit.rlim_cur / 4;
  for (; size >= 1 << 20; size /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, size) == 0 &&
        pthread_create(&thread, &attributes, run, argv) == 0) {
      /* The OCaml program ends the process itself. */
      pthread_join(thread, NULL);
      return 2;
    }
  }
  fputs("error: there is no memory for the stack\n", stderr);
  return 3;
}
