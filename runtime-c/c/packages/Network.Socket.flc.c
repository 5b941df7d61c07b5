/* The external operations of the package `socket`: TCP, with a server on all of the host's IPv4 addresses.
 *
 * A `Socket` is a handle that is never read, so one that has been closed cannot reach another's descriptor. */
#define FLC_MODULE "Network.Socket"
#include <flc.h>

#include <arpa/inet.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

static uint16_t port_of(FlcValue port) {
  int64_t number = flc_to_int(port);
  if (number < 0 || number > UINT16_MAX) flc_error("%" PRId64 " is not the number of a port", number);
  return (uint16_t)number;
}

/* Closes a descriptor that was of no use, and keeps the reason in `errno`. */
static void abandon(int descriptor) {
  int problem = errno;
  if (descriptor >= 0) close(descriptor);
  errno = problem;
}

/* The port 0 is replaced by a free one. The socket does not block, since a client may leave before it is accepted. */
static FlcValue listen_on(uint16_t *port) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(*port), .sin_addr.s_addr = htonl(INADDR_ANY)};
  socklen_t size = sizeof address;
  int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (server < 0 || setsockopt(server, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
      bind(server, (struct sockaddr *)&address, size) != 0 || listen(server, SOMAXCONN) != 0 ||
      getsockname(server, (struct sockaddr *)&address, &size) != 0) {
    abandon(server);
    flc_system_error("cannot listen on port %u", *port);
  }
  *port = ntohs(address.sin_port);
  char name[sizeof "port 65535"];
  sprintf(name, "port %u", *port);
  return flc_from_descriptors(name, server, -1);
}

FLC_EXTERNAL(prim_listenOn, port) { return listen_on(&(uint16_t){port_of(port)}); }

FLC_EXTERNAL(listenOnFresh) {
  uint16_t port = 0;
  FlcValue server = listen_on(&port);
  return flc_tuple(flc_from_int(port), server);
}

static FlcValue connection(const char *host, uint16_t port, int descriptor) {
  char name[NI_MAXHOST + sizeof "the connection to :65535"];
  snprintf(name, sizeof name, "the connection to %s:%u", host, port);
  return flc_from_descriptors(name, descriptor, descriptor);
}

/* Tells whether a client came within the time, and gives its address and handle. A negative time sets no limit. */
static bool await_client(FlcValue server, int64_t milliseconds, FlcValue *client) {
  struct pollfd watched = {.fd = flc_to_descriptor(server, FLC_READ), .events = POLLIN};
  for (int64_t start = flc_usage().elapsed_time;;) {
    struct sockaddr_in address;
    int descriptor = accept4(watched.fd, (struct sockaddr *)&address, &(socklen_t){sizeof address}, SOCK_CLOEXEC);
    if (descriptor >= 0) {
      const char *host = inet_ntoa(address.sin_addr);
      *client = flc_tuple(flc_from_string(host), connection(host, ntohs(address.sin_port), descriptor));
      return true;
    }
    if (errno != EAGAIN && errno != ECONNABORTED) flc_system_error("cannot accept a client on %s", flc_handle_name(server));
    int64_t left = milliseconds < 0 ? INT_MAX : milliseconds - (flc_usage().elapsed_time - start);
    if (left <= 0) return false;
    poll(&watched, 1, left < INT_MAX ? (int)left : INT_MAX);
  }
}

FLC_EXTERNAL(prim_socketAccept, server) {
  FlcValue client = {0};
  await_client(server, -1, &client);
  return client;
}

FLC_EXTERNAL(prim_waitForSocketAccept, server, milliseconds) {
  FlcValue client;
  return await_client(server, flc_to_int(milliseconds), &client) ? flc_construct("Just", client) : flc_construct("Nothing");
}

FLC_EXTERNAL(prim_sClose, server) {
  flc_close(server);
  return flc_unit();
}

/* Gives -1 and sets `errno` if none of the addresses answers. */
static int connect_to_any(const struct addrinfo *address) {
  for (; address; address = address->ai_next) {
    int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor >= 0 && connect(descriptor, address->ai_addr, address->ai_addrlen) == 0) return descriptor;
    abandon(descriptor);
  }
  return -1;
}

FLC_EXTERNAL(prim_connectToSocket, host, port) {
  const char *name = flc_to_string(host);
  char service[sizeof "65535"];
  sprintf(service, "%u", port_of(port));
  struct addrinfo *addresses;
  int status = getaddrinfo(name, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
  if (status != 0) flc_error("cannot connect to %s:%s: %s", name, service, gai_strerror(status));
  int descriptor = connect_to_any(addresses), problem = errno;
  freeaddrinfo(addresses);
  errno = problem;
  if (descriptor < 0) flc_system_error("cannot connect to %s:%s", name, service);
  return connection(name, port_of(port), descriptor);
}
