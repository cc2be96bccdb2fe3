/* The least that any status display must do: read three files of /proc each second. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(void)
{
    static const char *const paths[] = {"/proc/stat", "/proc/meminfo", "/proc/net/dev"};
    char text[4096];

    for (;; sleep(1)) {
        for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
            int fd = open(paths[i], O_RDONLY);

            if (fd < 0 || read(fd, text, sizeof text) <= 0)
                return EXIT_FAILURE;
            close(fd);
        }
    }
}
