/* Extracted code recurses along lists, so the program runs on a stack as large as the memory.
   Only the pages that it touches are ever allocated. */

#include <caml/callback.h>
#include <caml/misc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* OCaml cannot raise an exception where a collection runs out of memory. */
static void at_limit(char *format, va_list arguments) {
  fputs("error: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  _exit(3);
}

/* Faults of small pages would be a third of a short run. So the heaps start large, in a part of the
   address space that may have huge pages. With no cap on memory, collections are rarer too. */
static void enlarge_heaps(size_t memory) {
#ifdef __GLIBC__
  size_t page = (size_t)sysconf(_SC_PAGESIZE), room = memory / 4 < 1 << 30 ? memory / 4 : 1 << 30;
  char *start = (char *)((size_t)sbrk(0) / page * page + page);
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  void *volatile block = malloc(room);
  free(block);
  madvise(start, room, MADV_HUGEPAGE);
  setenv("OCAMLRUNPARAM", "s=512k,h=8M,o=900", 0);
#endif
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
  else enlarge_heaps(size);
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
