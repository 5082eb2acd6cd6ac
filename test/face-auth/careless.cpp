// A matcher that breaks each rule of a session.

#include <thread>

#include "face_matcher.h"

namespace OHOS::BoardFaceAuth::Matcher {
static SessionPtr g_session;

int32_t Enroll(uint64_t, const Bytes &, const SessionPtr &session)
{
    session->Finish(Result::SUCCESS, {});
    return 0;
}

int32_t Authenticate(uint64_t, const TemplateIds &, const Bytes &, const SessionPtr &session)
{
    g_session = session;
    System::BrightenScreen(true);
    return session->Tip(4, {});
}

int32_t Identify(uint64_t, const Bytes &, const SessionPtr &session)
{
    session->Finish(Result::SUCCESS, { 1 });
    return -1;
}

int32_t RunCommand(Command, const Bytes &, const SessionPtr &) { return 0; }

int32_t Cancel(uint64_t)
{
    auto finish = [] { g_session->Finish(Result::SUCCESS, { 1, 2, 3 }); };
    std::thread other(finish);
    finish();
    other.join();
    g_session->Tip(5, {});
    g_session = nullptr;
    return 0;
}
}
