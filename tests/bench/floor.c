/* The least that any status display must do: read three files of /proc each second. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(void)
{
    int files[] = {open("/proc/stat", O_RDONLY), open("/proc/meminfo", O_RDONLY),
                   open("/proc/net/dev", O_RDONLY)};
    char text[4096];

    for (;; sleep(1))
        for (size_t i = 0; i < sizeof files / sizeof *files; i++)
            if (pread(files[i], text, sizeof text, 0) <= 0)
                return EXIT_FAILURE;
}
