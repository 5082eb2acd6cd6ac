/* Runs the AT channel on the tty argv[1], with argv[2] milliseconds for a probe, and prints all that it does. */
#include <stdarg.h>
#include <stdlib.h>

#include "at_channel.h"
#include "modem_log.h"
#include "net_link.h"
#include "orders.h"

enum { VERB, ID, TEXT, PREFIX, TIMEOUT, PDU };

static const char *const STATUSES[] = {
    [AT_OK] = "ok", [AT_ERROR] = "error", [AT_CME_ERROR] = "cme", [AT_CMS_ERROR] = "cms",
    [AT_NO_CARRIER] = "no-carrier", [AT_OVERFLOW] = "overflow", [AT_TIMEOUT] = "timeout", [AT_CLOSED] = "closed",
    [AT_REFUSED] = "refused",
};

static struct AtChannel *g_channel;

void ModemLog(enum ModemLogLevel level, const char *format, ...)
{
    (void)level;
    va_list args;
    va_start(args, format);
    flockfile(stdout);
    printf("log ");
    vprintf(format, args);
    printf("\n");
    funlockfile(stdout);
    va_end(args);
}

static void OnEvent(void *owner, const char *line, const char *pdu)
{
    (void)owner;
    printf("event %s%s%s\n", line, (pdu == NULL) ? "" : "|", (pdu == NULL) ? "" : pdu);
}

static void OnUp(void *owner)
{
    (void)owner;
    printf("up\n");
}

static void OnDown(void *owner)
{
    (void)owner;
    printf("down\n");
}

static void OnTick(void *owner)
{
    (void)owner;
}

static void Send(void *data)
{
    struct Order *order = data;
    const char **fields = order->fields;
    struct AtCommand command = {
        .text = fields[TEXT],
        .prefix = (fields[PREFIX][0] == '\0') ? NULL : fields[PREFIX],
        .pdu = (fields[PDU][0] == '\0') ? NULL : fields[PDU],
        .timeoutMs = atoi(fields[TIMEOUT]),
    };
    struct AtReply reply;
    enum AtStatus status = AtSend(g_channel, &command, &reply);
    char text[AT_REPLY_SIZE + 64];
    int used = sprintf(text, (reply.code < 0) ? "%s" : "%s %d", STATUSES[status], reply.code);
    for (size_t i = 0; i < reply.count; i++) {
        used += sprintf(text + used, "|%s", reply.lines[i]);
    }
    printf("reply %s %s\n", fields[ID], text);
    free(order);
}

static void Obey(struct Order *order)
{
    const char **fields = order->fields;
    if (strcmp(fields[VERB], "send") == 0) {
        if (AtChannelPost(g_channel, Send, order)) {
            return;
        }
        printf("reply %s full\n", fields[ID]);
    } else if (strcmp(fields[VERB], "address") == 0) {
        struct NetSettings net = { 0 };
        for (size_t i = TEXT; i < ORDER_FIELDS; i++) {
            NetSettingsAdd(&net, fields[i]);
        }
        printf("reply %s %s|%s|%s|%s|%d\n", fields[ID], net.addresses, net.gateways, net.primaryDns, net.secondaryDns,
            net.mtu);
    } else {
        AtChannelRestart(g_channel);
        printf("reply %s restarting\n", fields[ID]);
    }
    free(order);
}

int main(int argc, char *argv[])
{
    static const struct AtEvent events[] = {
        { "RING", false, OnEvent },
        { "NO CARRIER", false, OnEvent },
        { "+CREG:", false, OnEvent },
        { "+CMT:", true, OnEvent },
        { NULL, false, NULL },
    };
    if (argc != 3) {
        return EXIT_FAILURE;
    }
    struct AtChannelConfig config = {
        .tty = { .path = argv[1], .speed = B57600, .flowControl = true },
        .probeMs = atoi(argv[2]),
        .tickMs = 20,
        .events = events,
        .onUp = OnUp,
        .onDown = OnDown,
        .onTick = OnTick,
    };
    setlinebuf(stdout);
    if (!AtChannelStart(&config, &g_channel)) {
        return EXIT_FAILURE;
    }
    struct Order *order;
    while (ReadOrder(order = malloc(sizeof(*order)))) {
        Obey(order);
    }
    free(order);
    AtChannelStop(g_channel);
    return EXIT_SUCCESS;
}
