/*
 * Preloaded into a process, this stands in for the kernel's i2c-dev. Each /dev/i2c-N that is opened
 * becomes a connection to the socket named by I2C_INTERCEPT, where i2c-intercept.ts plays the bus.
 *
 * Request: operation, address, length, then that many bytes unless it is a read.
 * Reply:   an errno or 0, then the bytes of a read that succeeded.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#define MOST_FDS 1024
#define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

/* libuv closes by a raw system call, so a descriptor is recognised by its inode. */
static struct {
  ino_t inode;
  unsigned char address;
} devices[MOST_FDS];

static ino_t inode_of(int fd) {
  struct stat status;
  return fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

static int is_device(int fd) {
  return fd >= 0 && fd < MOST_FDS && devices[fd].inode && devices[fd].inode == inode_of(fd);
}

static int fail(int error) {
  errno = error;
  return -1;
}

static int receive(int fd, void *bytes, size_t length) {
  ssize_t count;
  do count = recv(fd, bytes, length, MSG_WAITALL);
  while (count < 0 && errno == EINTR);
  return count == (ssize_t)length;
}

static ssize_t ask(int fd, char operation, const void *sent, void *received, size_t length) {
  unsigned char request[3 + 255] = {operation, devices[fd].address, length}, error;
  if (length > 255) return fail(EINVAL);
  if (sent) memcpy(request + 3, sent, length);
  if (send(fd, request, 3 + (sent ? length : 0), MSG_NOSIGNAL) < 0) return fail(ESHUTDOWN);
  if (!receive(fd, &error, 1)) return fail(ETIMEDOUT);
  if (error) return fail(error);
  return !received || receive(fd, received, length) ? (ssize_t)length : fail(ETIMEDOUT);
}

static int open_device(const char *path) {
  struct sockaddr_un peer = {.sun_family = AF_UNIX};
  struct timeval patience = {.tv_sec = 10};
  strncpy(peer.sun_path, getenv("I2C_INTERCEPT") ?: "", sizeof peer.sun_path - 1);
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (fd < 0) return -1;
  setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  errno = EMFILE;
  if (fd < MOST_FDS && connect(fd, (struct sockaddr *)&peer, sizeof peer) == 0) {
    devices[fd].inode = inode_of(fd);
    devices[fd].address = 0;
    if (ask(fd, 'o', path, NULL, strlen(path)) >= 0) return fd;
  }
  int error = errno;
  close(fd);
  return fail(error);
}

int open64(const char *path, int flags, ...) {
  if (strncmp(path, "/dev/i2c-", 9) == 0) return open_device(path);
  va_list rest;
  va_start(rest, flags);
  mode_t mode = flags & (O_CREAT | O_TMPFILE) ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return NEXT(open64)(path, flags, mode);
}

/* The operation 's' is a write that a repeated START follows. */
static int read_block(int fd, struct i2c_smbus_ioctl_data *call) {
  if (call->read_write != I2C_SMBUS_READ) return fail(EOPNOTSUPP);
  if (ask(fd, 's', &call->command, NULL, 1) < 0) return -1;
  return ask(fd, 'r', NULL, call->data->block + 1, call->data->block[0]) < 0 ? -1 : 0;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  unsigned long argument = va_arg(rest, unsigned long);
  va_end(rest);
  if (!is_device(fd)) return NEXT(ioctl)(fd, request, argument);
  if (request == I2C_SMBUS) return read_block(fd, (void *)argument);
  if (request != I2C_SLAVE) return fail(ENOTTY);
  devices[fd].address = argument;
  return ask(fd, 'a', NULL, NULL, 0);
}

ssize_t pread64(int fd, void *bytes, size_t length, off64_t offset) {
  if (is_device(fd)) return ask(fd, 'r', NULL, bytes, length);
  return NEXT(pread64)(fd, bytes, length, offset);
}

ssize_t pwrite64(int fd, const void *bytes, size_t length, off64_t offset) {
  if (is_device(fd)) return ask(fd, 'w', bytes, NULL, length);
  return NEXT(pwrite64)(fd, bytes, length, offset);
}
