// Loads the library as upstream's service does, and plays one scenario: host LIBRARY SCENARIO.
#include <array>
#include <atomic>
#include <cstdio>
#include <dlfcn.h>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <thread>
#include <unistd.h>
#include <utility>

#include "imotion_interface_vdi.h"

using namespace OHOS;
using namespace OHOS::HDI::Motion::V1_1;

#define CHECK(holds) ((holds) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #holds), _exit(1)))
#define OK(call) CHECK((call) == HDF_SUCCESS)
#define AWAIT(holds) while (!(holds)) usleep(200)

// The first two have the detectors of detectors.cpp, and the third is as generated.
enum { STREAMING = 0, ECHO = 1, UNWRITTEN = 3, ABSENT = 4 };
using Results = std::vector<int32_t>;
static const char *g_path;

struct Library {
    void *handle = dlopen(g_path, RTLD_NOW);
    HdfVdiBase *base;
    IMotionInterfaceVdi *vdi;
    Library()
    {
        CHECK(handle != nullptr || (fputs(dlerror(), stderr), false));
        base = *static_cast<HdfVdiBase **>(dlsym(handle, "hdfVdiDesc"));
        CHECK(base->moduleVersion == 1);
        OK(base->CreateVdiInstance(base));
        vdi = reinterpret_cast<WrapperMotionVdi *>(base)->motionModule;
        OK(vdi->InitMotion());
    }
    IMotionInterfaceVdi *operator->() const { return vdi; }
    void Echo(uint8_t result) const { OK(vdi->SetMotionConfig(ECHO, { result })); }
    void Close() const
    {
        OK(base->DestoryVdiInstance(base));
        OK(dlclose(handle));
    }
};

struct Client : IRemoteObject {
    std::function<void(const HdfMotionEventVdi &)> onEvent = [](const auto &) {};
    std::recursive_mutex mutex;
    std::map<DeathRecipient *, sptr<DeathRecipient>> watches;
    Results results;
    bool isDead = false;

    Client() : IRemoteObject(u"client") {}
    int32_t GetObjectRefCount() override { return 0; }
    int SendRequest(uint32_t, MessageParcel &, MessageParcel &, MessageOption &) override { return -1; }
    int Dump(int, const std::vector<std::u16string> &) override { return -1; }
    bool AddDeathRecipient(const sptr<DeathRecipient> &watch) override
    {
        std::lock_guard lock(mutex);
        return !isDead && watches.emplace(watch.GetRefPtr(), watch).second;
    }
    bool RemoveDeathRecipient(const sptr<DeathRecipient> &watch) override
    {
        std::lock_guard lock(mutex);
        return watches.erase(watch.GetRefPtr()) == 1;
    }
    // The notices go out under the lock, so that TSan sees any inversion with the library's.
    void Die()
    {
        std::lock_guard lock(mutex);
        isDead = true;
        for (const auto &[key, watch] : std::exchange(watches, {})) {
            watch->OnRemoteDied(wptr<IRemoteObject>(this));
        }
    }
    Results Seen()
    {
        std::lock_guard lock(mutex);
        return results;
    }
};

struct Callback : IMotionCallbackVdi {
    sptr<Client> client;
    explicit Callback(const sptr<Client> &owner) : client(owner) {}
    sptr<IRemoteObject> HandleCallbackDeath() override { return client.GetRefPtr(); }
    int32_t OnDataEventVdi(const HdfMotionEventVdi &event) override
    {
        client->onEvent(event);
        std::lock_guard lock(client->mutex);
        client->results.push_back(event.result);
        return HDF_SUCCESS;
    }
};

// A new wrapper for each call, as the service makes.
static sptr<IMotionCallbackVdi> Wrap(const sptr<Client> &client) { return new Callback(client); }

// Two registered clients, with ECHO enabled.
struct Bench {
    Library library;
    sptr<Client> first = new Client();
    sptr<Client> second = new Client();
    std::atomic<bool> isHeld { false };
    Bench()
    {
        OK(library->RegisterMotionCallback(Wrap(first)));
        OK(library->RegisterMotionCallback(Wrap(second)));
        OK(library->EnableMotion(ECHO));
    }
    // Leaves the event 0 in flight at the first client, until isHeld is cleared.
    void Hold(std::function<void()> then = [] {})
    {
        first->onEvent = [this, then](const auto &event) {
            if (event.result == 0) {
                isHeld = true;
                AWAIT(!isHeld);
                then();
            }
        };
        library.Echo(0);
        AWAIT(isHeld);
    }
    ~Bench()
    {
        AWAIT(first->GetSptrRefCount() == 1 && second->GetSptrRefCount() == 1);
    }
};

static void Refusals(Bench &b)
{
    for (int type : { int(UNWRITTEN), int(UNWRITTEN), int(ABSENT), -1, 1001 }) {
        CHECK(b.library->EnableMotion(type) == HDF_ERR_NOT_SUPPORT);
        CHECK(b.library->SetMotionConfig(type, { 1 }) == HDF_ERR_NOT_SUPPORT);
    }
    CHECK(b.library->DisableMotion(ABSENT) == HDF_ERR_NOT_SUPPORT);
    CHECK(b.library->RegisterMotionCallback(nullptr) == HDF_ERR_INVALID_PARAM);
    CHECK(b.library->UnregisterMotionCallback(nullptr) == HDF_ERR_INVALID_PARAM);
    CHECK(b.library->UnregisterMotionCallback(Wrap(new Client())) == HDF_ERR_INVALID_PARAM);
    for (int count = 2; count < 32; count++) {
        OK(b.library->RegisterMotionCallback(Wrap(new Client())));
    }
    CHECK(b.library->RegisterMotionCallback(Wrap(new Client())) == HDF_ERR_DEVICE_BUSY);
    b.library.Close();
}

static void Delivery(Bench &b)
{
    b.first->onEvent = [](const auto &event) {
        CHECK(event.motion == ECHO && event.status == 9 && event.datalen == 2);
        CHECK(event.data == Results({ event.result, 9 }));
    };
    OK(b.library->RegisterMotionCallback(Wrap(b.first)));
    OK(b.library->SetMotionConfig(ECHO, { 1, 9 }));
    OK(b.library->SetMotionConfig(ECHO, {}));
    CHECK(b.library->DisableMotion(ECHO) == HDF_ERR_IO);
    OK(b.library->SetMotionConfig(ECHO, { 2, 9 }));
    AWAIT(b.second->Seen().size() == 2);
    CHECK(b.first->Seen() == Results({ 1, 2 }));
    b.library.Close();
    CHECK(b.first->watches.empty());
}

static void CallsBackIn(Bench &b)
{
    b.first->onEvent = [&b](const auto &) {
        OK(b.library->DisableMotion(STREAMING));
        OK(b.library->UnregisterMotionCallback(Wrap(b.first)));
        b.library.Echo(7);
    };
    OK(b.library->EnableMotion(STREAMING));
    AWAIT(!b.second->Seen().empty());
    CHECK(b.first->Seen() == Results({ 1 }) && b.second->Seen() == Results({ 7 }));
    b.library.Close();
}

static void UnregisterInFlight(Bench &b)
{
    b.Hold();
    b.library.Echo(1);
    OK(b.library->UnregisterMotionCallback(Wrap(b.first)));
    OK(b.library->UnregisterMotionCallback(Wrap(b.second)));
    OK(b.library->RegisterMotionCallback(Wrap(b.second)));
    b.isHeld = false;
    AWAIT(!b.second->Seen().empty());
    CHECK(b.first->Seen() == Results({ 0 }) && b.second->Seen() == Results({ 1 }) && b.first->watches.empty());
    b.library.Close();
}

static void DisableInFlight(Bench &b)
{
    b.Hold();
    b.library.Echo(1);
    OK(b.library->DisableMotion(ECHO));
    b.library.Echo(2);
    OK(b.library->EnableMotion(ECHO));
    b.library.Echo(3);
    b.isHeld = false;
    AWAIT(!b.second->Seen().empty());
    CHECK(b.first->Seen() == Results({ 0, 3 }) && b.second->Seen() == Results({ 3 }));
    b.library.Close();
}

static void Overflow(Bench &b)
{
    b.Hold();
    for (uint8_t result = 1; result <= 100; result++) {
        b.library.Echo(result);
    }
    b.isHeld = false;
    AWAIT(b.second->Seen().size() == 65);
    CHECK(b.second->Seen()[1] == 37 && b.second->Seen().back() == 100);
    b.library.Close();
}

static void Death(Bench &b)
{
    OK(b.library->EnableMotion(STREAMING));
    b.first->Die();
    CHECK(b.library->RegisterMotionCallback(Wrap(b.first)) == HDF_FAILURE);
    AWAIT(b.first->GetSptrRefCount() == 1);
    OK(b.library->SetMotionConfig(STREAMING, {}));
    b.second->Die();
    AWAIT(b.library->SetMotionConfig(STREAMING, {}) == HDF_ERR_IO);
    b.library.Close();
}

static void CloseInFlight(Bench &b)
{
    b.Hold([&b] { AWAIT(b.library->EnableMotion(STREAMING) == HDF_ERR_NOT_SUPPORT); });
    sptr<IRemoteObject::DeathRecipient> late = b.second->watches.begin()->second;
    auto closed = std::async(std::launch::async, [&b] { b.library.Close(); });
    CHECK(closed.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout);
    b.isHeld = false;
    closed.get();
    CHECK(b.first->Seen() == Results({ 0 }));
    late->OnRemoteDied(wptr<IRemoteObject>(b.second.GetRefPtr()));
}

static void CloseFromCallback(Bench &b)
{
    b.Hold([&b] { b.library.Close(); });
    b.isHeld = false;
    AWAIT(b.second->GetSptrRefCount() == 1);
    CHECK(b.first->Seen() == Results({ 0 }) && b.second->Seen().empty());
}

static void Reload(Bench &b)
{
    Library().Close();
    b.library.Echo(1);
    AWAIT(b.second->Seen() == Results({ 1 }));
    b.library.Close();
    Bench fresh;
    Delivery(fresh);
}

static void Crowd(Bench &b)
{
    auto churn = [&b] {
        for (int round = 0; round < 100; round++) {
            sptr<Client> client = new Client();
            OK(b.library->RegisterMotionCallback(Wrap(client)));
            OK(b.library->EnableMotion(STREAMING));
            b.library.Echo(1);
            OK(b.library->DisableMotion(STREAMING));
            if (round % 2 == 0) {
                client->Die();
            } else {
                OK(b.library->UnregisterMotionCallback(Wrap(client)));
            }
        }
    };
    std::array threads { std::thread(churn), std::thread(churn), std::thread(churn) };
    for (std::thread &thread : threads) {
        thread.join();
    }
    OK(b.library->EnableMotion(STREAMING));
    AWAIT(!b.second->Seen().empty());
    b.library.Close();
}

int main(int, char **argv)
{
    const std::map<std::string, void (*)(Bench &)> scenarios = {
        { "refusals", Refusals }, { "delivery", Delivery }, { "calls-back-in", CallsBackIn },
        { "unregister-in-flight", UnregisterInFlight }, { "disable-in-flight", DisableInFlight },
        { "overflow", Overflow }, { "death", Death }, { "close-in-flight", CloseInFlight },
        { "close-from-callback", CloseFromCallback }, { "reload", Reload }, { "crowd", Crowd },
    };
    // A deadlock ends as a signal.
    alarm(30);
    g_path = argv[1];
    Bench bench;
    scenarios.at(argv[2])(bench);
    return 0;
}
