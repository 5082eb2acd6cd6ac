// Plays the framework: makes each request of the service, and prints what comes back. Its argument is the HCB.

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>

#include <hilog/log.h>
#include <osal_mem.h>

extern "C" {
#include <hcs_blob_if.h>
#include <hcs_parser.h>
}

#include "face_hdi.h"
#include "face_matcher.h"

using namespace OHOS;
using namespace OHOS::BoardFaceAuth;

static DeviceResourceNode *g_root;

extern "C" {
Hdi::IFaceAuthInterface *FaceAuthInterfaceImplGetInstance(void);
const DeviceResourceNode *HcsGetRootNode(void) { return g_root; }
void *OsalMemCalloc(size_t size) { return calloc(1, size); }
void OsalMemFree(void *memory) { free(memory); }
int HiLogPrint(LogType, LogLevel, unsigned int, const char *tag, const char *format, ...)
{
    return fprintf(stderr, "%s: %s\n", tag == nullptr ? "" : tag, format);
}
}

struct Callback : HdiCallback {
    int32_t OnResult(int32_t result, const Bytes &data) override { return Note("result", result, data); }
    int32_t OnTip(int32_t tip, const Bytes &data) override { return Note("tip", tip, data); }
#if MAJOR > 1
    int32_t OnMessage(int32_t role, const Bytes &data) override { return Note("message", role, data); }
#endif
    int32_t Note(const char *what, int32_t code, const Bytes &data)
    {
        printf("  %s %d with %zu bytes\n", what, code, data.size());
        return 0;
    }
};

struct Screen : Hdi::ISaCommandCallback {
    int32_t OnSaCommands(const std::vector<Hdi::SaCommand> &commands) override
    {
        printf("  screen %d\n", commands.at(0).id);
        return 0;
    }
};

static void Show(const char *request, int32_t status) { printf("%s: %d\n", request, status); }

static void Ask(Hdi::IFaceAuthInterface &service, HdiExecutor &executor)
{
    HdiOrigin::ExecutorInfo info {};
    info.esl = HdiOrigin::ESL3;
    Show("info", executor.GetExecutorInfo(info));
#if MAJOR > 1
    printf("  acl %u\n", info.maxTemplateAcl);
    uint32_t matcher = info.executorMatcher;
#else
    uint32_t matcher = info.executorType;
#endif
    printf("  sensor %u matcher %u role %d type %d esl %d key %zu\n", info.sensorId, matcher, info.executorRole,
        info.authType, info.esl, info.publicKey.size());

    sptr<HdiCallback> callback = new Callback();
    Hdi::Property property;
    Show("screen", executor.RegisterSaCommandCallback(new Screen()));
    Show("register", executor.OnRegisterFinish({ 5 }, Bytes(32, 1), {}));
    Show("enroll", executor.Enroll(1, {}, callback));
    Show("authenticate", executor.Authenticate(2, { 5 }, {}, callback));
    Show("identify", executor.Identify(3, {}, callback));
    Show("unlock", executor.SendCommand(2, {}, callback));
    Show("cancel", executor.Cancel(2));
    Show("delete", executor.Delete({ 5 }));
    Show("property", executor.GetProperty({ 5 }, {}, property));
    Show("cache", executor.SetCachedTemplates({ 5 }));
#if MAJOR > 1
    Show("preview", service.SetBufferProducer(nullptr));
    Show("message", executor.SendMessage(2, 0, {}));
#else
    (void)service;
    HdiOrigin::TemplateInfo templateInfo;
    Show("preview", executor.SetBufferProducer(nullptr));
    Show("template", executor.GetTemplateInfo(5, templateInfo));
#endif
#if MAJOR > 2
    Bytes settings;
    Show("settings", service.GetCameraSettings(2, {}, settings));
    Show("sequence", service.SetCameraSecureSeqId(2, 1));
    Show("error", service.OnCameraError(2, 1));
#endif
    Show("no callback", executor.Enroll(1, {}, nullptr));
    Show("no template", executor.Authenticate(2, {}, {}, callback));
}

int main(int, char **argv)
{
    std::ifstream file(argv[1], std::ios::binary);
    static const std::string blob(std::istreambuf_iterator<char>(file), {});
    if (!HcsCheckBlobFormat(blob.data(), blob.size()) || !HcsDecompile(blob.data(), HBC_HEADER_LENGTH, &g_root)) {
        return 2;
    }
    sptr<Hdi::IFaceAuthInterface> service = FaceAuthInterfaceImplGetInstance();
    if (service == nullptr) {
        return 1;
    }
    std::vector<sptr<HdiExecutor>> executors;
#if MAJOR > 1
    service->GetExecutorList(executors);
#else
    service->GetExecutorListV1_1(executors);
#endif
    for (const auto &executor : executors) {
        Ask(*service, *executor);
    }
    return 0;
}
