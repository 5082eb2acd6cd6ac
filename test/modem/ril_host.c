/*
 * Loads the vendor library argv[1] as the RIL adapter does, calls the ops that stdin names, and prints each report.
 * Data of a size that the adapter of any release would drop or misread is printed as "malformed".
 */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdlib.h>

#include "hilog/log.h"
#include "hril.h"
#include "hril_notification.h"
#include "hril_request.h"
#include "orders.h"

enum { VERB, ID, SLOT, FIRST };

static const char *Text(const char *text)
{
    return (text == NULL) ? "" : text;
}

/* The library's one format is "%{public}s". */
int HiLogPrint(LogType type, LogLevel level, unsigned int domain, const char *tag, const char *format, ...)
{
    (void)type, (void)level, (void)domain, (void)tag;
    va_list args;
    va_start(args, format);
    int count = printf("log %s\n", va_arg(args, const char *));
    va_end(args);
    return count;
}

static bool PrintCalls(FILE *out, const HRilCallInfo *calls, size_t size)
{
    for (const HRilCallInfo *call = calls; size > 0 && call < calls + size / sizeof(*call); call++) {
        fprintf(out, " [%d dir=%d state=%d %s/%d]", call->index, call->dir, call->state, call->number, call->type);
#ifdef HAS_CALL_NAME
        if (call->name == NULL) {
            return false;
        }
#endif
    }
    return size % sizeof(*calls) == 0;
}

static bool PrintCard(FILE *out, const HRilCardState *card, size_t size)
{
    fprintf(out, " state=%d type=%d", card->simState, card->simType);
#ifdef HAS_CARD_ICCID
    fprintf(out, " iccid=%s", Text(card->iccid));
#endif
    return size == sizeof(*card);
}

static bool PrintSignal(FILE *out, const HRilRssi *rssi, size_t size)
{
    fprintf(out, " gsm=%d wcdma=%d lte=%d/%d nr=%d", rssi->gsmRssi.rxlev, rssi->wcdmaRssi.rscp, rssi->lteRssi.rsrp,
        rssi->lteRssi.rsrq, rssi->nrRssi.rsrp);
    return size == sizeof(*rssi);
}

static bool PrintRegistration(FILE *out, const HRilRegStatusInfo *info, size_t size)
{
    fprintf(out, " status=%d area=%x cell=%x tech=%d", info->regStatus, info->lacCode, info->cellId, info->actType);
    return size == sizeof(*info);
}

static bool PrintContext(FILE *out, const HRilDataCallResponse *context, size_t size)
{
    fprintf(out, " cid=%d active=%d reason=%d", context->cid, context->active, context->reason);
    if (context->active != 0) {
        fprintf(out, " %s %s %s via %s dns %s", context->type, context->netPortName, context->address,
            context->gateway, context->dns);
    }
    return size == sizeof(*context);
}

static bool PrintNumber(FILE *out, const int32_t *number, size_t size)
{
    fprintf(out, " %d", *number);
    return size == sizeof(*number);
}

static bool PrintReply(FILE *out, int32_t request, const void *data, size_t size)
{
    const HRilSmsResponse *sms = data;
    char *const *names = data;
    if (data == NULL) {
        return size == 0 && request != HREQ_MODEM_GET_RADIO_STATUS && request != HREQ_MODEM_GET_IMEI &&
            request != HREQ_SIM_GET_IMSI && request != HREQ_SMS_SEND_GSM_SMS;
    }
    switch (request) {
        case HREQ_CALL_GET_CALL_LIST:
            return PrintCalls(out, data, size);
        case HREQ_CALL_GET_FAIL_REASON:
        case HREQ_MODEM_GET_RADIO_STATUS:
            return PrintNumber(out, data, size);
        case HREQ_MODEM_GET_IMEI:
        case HREQ_SIM_GET_IMSI:
            fprintf(out, "%s%s", (size > 0) ? " " : "", (const char *)data);
            return size == strlen(data);
        case HREQ_SIM_GET_SIM_STATUS:
            return PrintCard(out, data, size);
        case HREQ_NETWORK_GET_SIGNAL_STRENGTH:
            return PrintSignal(out, data, size);
        case HREQ_NETWORK_GET_CS_REG_STATUS:
        case HREQ_NETWORK_GET_PS_REG_STATUS:
            return PrintRegistration(out, data, size);
        case HREQ_NETWORK_GET_OPERATOR_INFO:
            fprintf(out, " %s|%s|%s", names[0], names[1], names[2]);
            return size == 3 * sizeof(char *);
        case HREQ_SMS_SEND_GSM_SMS:
            fprintf(out, " ref=%d code=%d", sms->msgRef, sms->errCode);
            return size == sizeof(*sms);
        case HREQ_DATA_ACTIVATE_PDP_CONTEXT:
            return PrintContext(out, data, size);
        default:
            return false;
    }
}

static bool PrintEvent(FILE *out, int32_t id, const void *data, size_t size)
{
    const HRilSmsResponse *sms = data;
    switch (id) {
        case HNOTI_CALL_STATE_UPDATED:
            return fprintf(out, " calls") > 0;
        case HNOTI_SIM_STATUS_CHANGED:
            return fprintf(out, " sim") > 0;
        case HNOTI_MODEM_RADIO_STATE_UPDATED:
            return fprintf(out, " radio") > 0 && PrintNumber(out, data, size);
        case HNOTI_NETWORK_CS_REG_STATUS_UPDATED:
            return fprintf(out, " cs") > 0 && PrintRegistration(out, data, size);
        case HNOTI_NETWORK_PS_REG_STATUS_UPDATED:
            return fprintf(out, " ps") > 0 && PrintRegistration(out, data, size);
        case HNOTI_DATA_PDP_CONTEXT_LIST_UPDATED:
            return fprintf(out, " context") > 0 && PrintContext(out, data, size);
        case HNOTI_SMS_NEW_SMS:
            return fprintf(out, " sms %s", sms->pdu) > 0 && size == strlen(sms->pdu) && size >= sizeof(*sms);
        default:
            return false;
    }
}

/* Each report function knows only the requests and events from its own two bases on. */
static void Report(int requestBase, int eventBase, int32_t slot, struct ReportInfo info, const void *data, size_t size)
{
    char line[1024];
    FILE *out = fmemopen(line, sizeof(line), "w");
    bool sound;
    if (info.type == HRIL_RESPONSE) {
        int32_t request = info.requestInfo->request;
        fprintf(out, (info.error == 0) ? "reply %d ok" : "reply %d error %d", info.requestInfo->serial, info.error);
        sound = PrintReply(out, request, data, size) && request >= requestBase && request < requestBase + 100 &&
            slot == (int32_t)info.requestInfo->slotId;
        free(info.requestInfo);
    } else {
        fprintf(out, "event %d", slot);
        sound = PrintEvent(out, info.notifyId, data, size) && info.notifyId / 100 == eventBase / 100;
    }
    fclose(out);
    printf("%s%s\n", line, sound ? "" : " malformed");
}

#define DEFINE_REPORT(name, base)                                                             \
    static void name(int32_t slot, struct ReportInfo info, const uint8_t *data, size_t size)  \
    {                                                                                         \
        Report(HREQ_##base##_BASE, HNOTI_##base##_BASE, slot, info, data, size);              \
    }
DEFINE_REPORT(OnCall, CALL)
DEFINE_REPORT(OnData, DATA)
DEFINE_REPORT(OnModem, COMMON)
DEFINE_REPORT(OnNetwork, NETWORK)
DEFINE_REPORT(OnSim, SIM)
DEFINE_REPORT(OnSms, SMS)

static const ReqDataInfo *NewRequest(const struct Order *order, int32_t request)
{
    ReqDataInfo *info = malloc(sizeof(*info));
    *info = (ReqDataInfo) { atoi(order->fields[ID]), request, (HRilSimSlotId)atoi(order->fields[SLOT]) };
    return info;
}

#define OFFER(table, op, request, ...)                                  \
    if (strcmp(order->fields[VERB], #op) == 0) {                        \
        ops->table->op(NewRequest(order, request), ##__VA_ARGS__);      \
    }

static void Obey(const HRilOps *ops, struct Order *order)
{
    char **args = (char **)&order->fields[FIRST];
    uint32_t index = (uint32_t)atoi(args[0]);
    HRilDial dial = { .address = args[0], .clir = atoi(args[1]) };
    const char *sms[] = { (args[0][0] == '\0') ? NULL : args[0], args[1] };
    HRilDataInfo context = { .cid = atoi(args[0]) };
    HRilDataInfo apn = {
        .apn = args[0], .type = args[1], .verType = atoi(args[2]), .userName = args[3], .password = args[4],
    };
    OFFER(callOps, GetCallList, HREQ_CALL_GET_CALL_LIST)
    OFFER(callOps, Dial, HREQ_CALL_DIAL, &dial, sizeof(dial))
    OFFER(callOps, Hangup, HREQ_CALL_HANGUP, &index, sizeof(index))
    OFFER(callOps, Answer, HREQ_CALL_ANSWER)
    OFFER(callOps, Reject, HREQ_CALL_REJECT)
    OFFER(callOps, GetCallFailReason, HREQ_CALL_GET_FAIL_REASON)
    OFFER(modemOps, GetRadioState, HREQ_MODEM_GET_RADIO_STATUS)
    OFFER(modemOps, SetRadioState, HREQ_MODEM_SET_RADIO_STATUS, atoi(args[0]), atoi(args[1]))
    OFFER(modemOps, GetImei, HREQ_MODEM_GET_IMEI)
    OFFER(simOps, GetSimStatus, HREQ_SIM_GET_SIM_STATUS)
    OFFER(simOps, GetSimImsi, HREQ_SIM_GET_IMSI)
    OFFER(networkOps, GetSignalStrength, HREQ_NETWORK_GET_SIGNAL_STRENGTH)
    OFFER(networkOps, GetOperatorInfo, HREQ_NETWORK_GET_OPERATOR_INFO)
    OFFER(networkOps, GetCsRegStatus, HREQ_NETWORK_GET_CS_REG_STATUS)
    OFFER(networkOps, GetPsRegStatus, HREQ_NETWORK_GET_PS_REG_STATUS)
    OFFER(smsOps, SendGsmSms, HREQ_SMS_SEND_GSM_SMS, sms, 2)
    OFFER(dataOps, ActivatePdpContext, HREQ_DATA_ACTIVATE_PDP_CONTEXT, &apn)
    OFFER(dataOps, DeactivatePdpContext, HREQ_DATA_DEACTIVATE_PDP_CONTEXT, &context)
    /* The adapter frees an op's arguments as soon as it returns. */
    memset(order->text, 0, sizeof(order->text));
}

int main(int argc, char *argv[])
{
    static const struct HRilReport report = { OnCall, OnData, OnModem, OnNetwork, OnSim, OnSms, NULL };
    setlinebuf(stdout);
    void *library = (argc == 2) ? dlopen(argv[1], RTLD_NOW) : NULL;
    const HRilOps *(*init)(const struct HRilReport *) = (library == NULL) ? NULL : dlsym(library, "RilInitOps");
    const HRilOps *ops = (init == NULL) ? NULL : init(&report);
    if (ops == NULL || ops->version != 0) {
        fprintf(stderr, "no ops: %s\n", Text(dlerror()));
        return EXIT_FAILURE;
    }
    struct Order order;
    while (ReadOrder(&order)) {
        Obey(ops, &order);
    }
    return dlclose(library);
}
