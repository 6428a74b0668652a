// Runs in the guest: joins a cgroup, reads a byte of each listed page of a mapped disk, and prints the major faults
// and the seconds that it took.
// usage: touch-pages PAGE_LIST DISK CGROUP_PROCS
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096 };

static void *map_whole(const char *path, size_t *bytes) {
  int file = open(path, O_RDONLY);
  if (file < 0) err(1, "%s", path);
  *bytes = lseek(file, 0, SEEK_END);
  void *start = mmap(NULL, *bytes, PROT_READ, MAP_SHARED, file, 0);
  if (start == MAP_FAILED) err(1, "%s", path);
  return start;
}

static long major_faults(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_majflt;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

int main(int count, char **words) {
  if (count != 4) errx(2, "expected a list of pages, a disk and a cgroup.procs");
  size_t list_bytes, disk_bytes;
  // The list and this program lie in the initramfs, which is charged to no cgroup, so the disk has all the frames.
  const uint32_t *pages = map_whole(words[1], &list_bytes);
  const volatile char *disk = map_whole(words[2], &disk_bytes);
  int cgroup = open(words[3], O_WRONLY);
  long before = major_faults();
  if (cgroup < 0 || write(cgroup, "0", 1) != 1) err(1, "%s", words[3]);
  double start = seconds();
  for (size_t at = 0; at < list_bytes / sizeof *pages; at++) (void)disk[(size_t)pages[at] * PAGE_BYTES];
  printf("%ld,%.2f\n", major_faults() - before, seconds() - start);
}
