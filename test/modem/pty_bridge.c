/* Joins stdin and stdout to a new pseudo-terminal, linked at argv[1]. When stdin ends, the terminal goes away. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

static bool Copy(int from, int to)
{
    char data[4096];
    ssize_t count = read(from, data, sizeof(data));
    return count > 0 && write(to, data, (size_t)count) == count;
}

int main(int argc, char *argv[])
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    if (argc != 2 || master < 0 || grantpt(master) != 0 || unlockpt(master) != 0) {
        return EXIT_FAILURE;
    }
    /* Held open so that the master survives a client's close. It stays in cooked mode, as a real tty starts. */
    if (open(ptsname(master), O_RDWR | O_NOCTTY) < 0 || symlink(ptsname(master), argv[1]) != 0) {
        return EXIT_FAILURE;
    }
    struct pollfd fds[] = { { .fd = STDIN_FILENO, .events = POLLIN }, { .fd = master, .events = POLLIN } };
    while (poll(fds, 2, -1) > 0 && (fds[0].revents == 0 || Copy(STDIN_FILENO, master)) &&
        (fds[1].revents == 0 || Copy(master, STDOUT_FILENO))) {
    }
    /* Before the terminal's number is free for another test. */
    (void)unlink(argv[1]);
    return EXIT_SUCCESS;
}
