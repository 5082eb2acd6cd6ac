// Detectors as a porter would write them, with no sensor behind them.
#include <atomic>
#include <thread>

#include "hdf_base.h"
#include "motion_detector.h"

namespace OHOS::BoardMotion {
// Reports without a pause, from a thread that Stop joins.
class Streaming final : public Detector {
public:
    using Detector::Detector;
    int32_t Start() override
    {
        running_ = true;
        thread_ = std::thread([this] {
            while (running_) {
                Report(1, 0);
                std::this_thread::yield();
            }
        });
        return HDF_SUCCESS;
    }
    int32_t Stop() override
    {
        running_ = false;
        thread_.join();
        return HDF_SUCCESS;
    }
    int32_t Configure(const std::vector<uint8_t> &) override { return running_ ? HDF_SUCCESS : HDF_ERR_IO; }

private:
    std::atomic<bool> running_ { false };
    std::thread thread_;
};

// Reports the bytes that it is configured with. With none, its next Stop fails.
class Echo final : public Detector {
public:
    using Detector::Detector;
    int32_t Start() override { return HDF_SUCCESS; }
    int32_t Stop() override { return std::exchange(isStuck_, false) ? HDF_ERR_IO : HDF_SUCCESS; }
    int32_t Configure(const std::vector<uint8_t> &data) override
    {
        isStuck_ = data.empty();
        if (!isStuck_) {
            Report(data.front(), data.back(), { data.begin(), data.end() });
        }
        return HDF_SUCCESS;
    }

private:
    bool isStuck_ = false;
};

std::unique_ptr<Detector> CreatePickUpDetector(Reporter reporter) { return std::make_unique<Streaming>(reporter); }
std::unique_ptr<Detector> CreateFlipDetector(Reporter reporter) { return std::make_unique<Echo>(reporter); }
} // namespace OHOS::BoardMotion
