// A matcher of which only Open is written. FAULT spoils its identity.

#include <cstdio>
#include <cstdlib>

#include "face_matcher.h"

namespace OHOS::BoardFaceAuth::Matcher {
int32_t Open(const Config &, Identity &identity)
{
    std::string fault = getenv("FAULT") == nullptr ? "" : getenv("FAULT");
    identity.publicKey.assign(fault == "short key" ? 31 : 32, fault == "zero key" ? 0 : 7);
    identity.secureLevel = fault == "esl" ? 4 : 1;
    identity.capabilityLevel = fault == "acl" ? 4 : 2;
    return 0;
}

void Close() { puts("closed"); }
}
