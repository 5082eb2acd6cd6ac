// Stands in for the libraries of c_utils, ipc and hilog, behind their real headers.
#include <atomic>
#include <cstdarg>
#include <cstdio>
#include <string>

#include "hilog/log.h"
#include "iremote_broker.h"

namespace OHOS {
// The private pointer holds a plain count. A weak reference does not outlive its object here.
static std::atomic<int> *Count(RefCounter *refs) { return reinterpret_cast<std::atomic<int> *>(refs); }

#ifdef REFBASE_CAN_PROMOTE
bool RefBase::CanPromote()
{
    return true;
}
#endif

RefBase::RefBase() : refs_(reinterpret_cast<RefCounter *>(new std::atomic<int>(0))) {}
RefBase::~RefBase() { delete Count(refs_); }
void RefBase::IncStrongRef(const void *) { ++*Count(refs_); }
void RefBase::DecStrongRef(const void *)
{
    if (--*Count(refs_) == 0) {
        delete this;
    }
}
int RefBase::GetSptrRefCount() { return *Count(refs_); }
void RefBase::RefPtrCallback() {}
void RefBase::OnFirstStrongRef(const void *) {}
void RefBase::OnLastStrongRef(const void *) {}
void RefBase::OnLastWeakRef(const void *) {}
bool RefBase::OnAttemptPromoted(const void *) { return false; }
WeakRefCounter *RefBase::CreateWeakRef(void *cookie) { return new WeakRefCounter(nullptr, cookie); }

WeakRefCounter::WeakRefCounter(RefCounter *, void *cookie) : atomicWeak_(0), cookie_(cookie) {}
WeakRefCounter::~WeakRefCounter() = default;
void *WeakRefCounter::GetRefPtr() { return cookie_; }
void WeakRefCounter::IncWeakRefCount(const void *) { ++atomicWeak_; }
void WeakRefCounter::DecWeakRefCount(const void *)
{
    if (--atomicWeak_ == 0) {
        delete this;
    }
}

Parcelable::Parcelable() : asRemote_(false), behavior_(0) {}
IRemoteObject::IRemoteObject(std::u16string descriptor) : descriptor_(descriptor) {}
bool IRemoteObject::IsProxyObject() const { return true; }
bool IRemoteObject::IsObjectDead() const { return false; }
std::u16string IRemoteObject::GetInterfaceDescriptor() { return descriptor_; }
bool IRemoteObject::CheckObjectLegality() const { return true; }
bool IRemoteObject::Marshalling(Parcel &) const { return false; }
sptr<IRemoteBroker> IRemoteObject::AsInterface() { return nullptr; }
} // namespace OHOS

extern "C" int HiLogPrint(LogType, LogLevel, unsigned int, const char *tag, const char *format, ...)
{
    const std::string mark = "{public}";
    std::string plain = std::string(tag) + ": " + format + "\n";
    for (size_t at = plain.find(mark); at != std::string::npos; at = plain.find(mark)) {
        plain.erase(at, mark.size());
    }
    va_list arguments;
    va_start(arguments, format);
    int length = vprintf(plain.c_str(), arguments);
    va_end(arguments);
    return length;
}
