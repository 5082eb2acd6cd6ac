import fs from 'fs-extra';
import { check } from '../../generators/api.js';
import { put, scratch } from '../helpers.js';

export const PRODUCT = 'vendor/lark/kiosk';
export const BOARD = 'device/board/wren/w2';
export const KHDF = `${PRODUCT}/hdf_config/khdf`;

const node = (name, module, service, policy, priority, match = '') => `${name} :: deviceNode {
    policy = ${policy};
    priority = ${priority};
    moduleName = "${module}";
    serviceName = "${service}";
    deviceMatchAttr = "${match}";
}`;

const TEMPLATES = `template host {
    hostName = "";
    priority = 100;
    template device {
        template deviceNode {
            policy = 0;
            priority = 100;
            preload = 0;
            permission = 0660;
            moduleName = "";
            serviceName = "";
            deviceMatchAttr = "";
        }
    }
}`;

const driver = (module, body = '') => `static int32_t Init(struct HdfDeviceObject *device) { ${body} }
static struct HdfDriverEntry g_entry = { .moduleName = "${module}", .Init = Init };
HDF_INIT(g_entry);
`;

/** A small hand-written port with no mistake, and one of everything that the rules look at. */
export const SAMPLE = {
  'build/version.gni': 'api_version = "23"\n',
  'build/compile_standard_whitelist.json': '{ "bundle_subsystem_error": [] }',
  'productdefine/common/inherit/rich.json': '{}',
  'device/soc/finch/f1/soc.hcs': 'root { soc { name = "f1"; } }',
  [`${PRODUCT}/config.json`]: `{
  "product_name": "kiosk",
  "device_company": "wren",
  "board": "w2",
  "device_build_path": "${BOARD}",
  "type": "standard",
  "version": "3.0",
  "target_cpu": "arm64",
  "inherit": ["productdefine/common/inherit/rich.json"],
  "subsystems": [
    { "subsystem": "security", "components": [{ "component": "selinux_adapter" }] },
    {
      "subsystem": "hdf",
      "components": [
        { "component": "drivers_tools" },
        { "component": "drivers_adapter" },
        { "component": "hdf_core", "features": ["hdf_core_khdf_test_support = false"] }
      ]
    }
  ]
}`,
  [`${PRODUCT}/ohos.build`]: `{
  "subsystem": "product_kiosk",
  "parts": {
    "product_kiosk": {
      "module_list": ["//${PRODUCT}/hdf_config/uhdf:hdf_config"]
    }
  }
}`,
  [`${PRODUCT}/hdf_config/uhdf/BUILD.gn`]: 'hdf_hcb("hdf_config") {\n  source = "hdf.hcs"\n}\n',
  [`${PRODUCT}/hdf_config/uhdf/hdf.hcs`]: `root {
module = "kiosk";
device_info {
match_attr = "hdf_manager";
${TEMPLATES}
lights :: host {
    hostName = "light_host";
    uid = "light";
    light :: device {
        ${node('device0', 'liblight_driver.z.so', 'light_interface_service', 2, 100)}
    }
}
}
}`,
  [`${KHDF}/hdf.hcs`]: `#include "../../../../../device/soc/finch/f1/soc.hcs"
#include "device_info.hcs"
#include "lamp.hcs"
#include "models.hcs"
root {
    module = "kiosk";
    lamp :: lamp_base {
        name = "status";
    }
}`,
  [`${KHDF}/lamp.hcs`]: `root {
    /** The status lamp. */
    template lamp_base {
        brightness = 5;
        pattern = [1, 1];
    }
    lamp :: lamp_base {
        match_attr = "lamp_config";
        gpio = 13;
        levels = [10, 20, 30];
        delay = 8;
    }
    /* For the night. */
    night {
        match_attr = "night_config";
        timeout = 30;
    }
    dim :& night {
        timeout = 250;
    }
    spi_0 { match_attr = "spi_0"; busNum = 0; numCs = 1; }
}`,
  [`${KHDF}/device_info.hcs`]: `root {
device_info {
match_attr = "hdf_manager";
${TEMPLATES}
platform :: host {
    hostName = "platform_host";
    priority = 50;
    i2c :: device {
        ${node('manager', 'HDF_PLATFORM_I2C_MANAGER', 'HDF_PLATFORM_I2C_MANAGER', 2, 50)}
        ${node('adapter', 'linux_i2c_adapter', '', 0, 55)}
    }
    spi :: device {
        ${node('spi0', 'HDF_PLATFORM_SPI', 'HDF_PLATFORM_SPI_0', 1, 60, 'spi_0')}
    }
}
lamps :: host {
    hostName = "lamp_host";
    lamp :: device {
        status :: deviceNode {
            policy = 2;
            permission = 0644;
            moduleName = "WREN_LAMP";
            serviceName = "lamp_service";
            deviceMatchAttr = "lamp_config";
        }
        ${node('plain', 'WREN_PLAIN', 'plain_service', 1, 90, 'never_defined')}
    }
}
models :: host {
    hostName = "model_host";
    audio :: device {
        ${node('codec', 'WREN_CODEC', 'codec_service_0', 1, 40, 'codec')}
        ${node('dai', 'WREN_PLAIN', 'dai_service', 1, 41, 'dai')}
        ${node('dma', 'WREN_PLAIN', 'dma_service_0', 1, 42, 'dma')}
        ${node('card', 'HDF_AUDIO', 'hdf_audio_codec_primary_dev0', 2, 61, 'card')}
    }
    wlan :: device {
        ${node('model', 'HDF_WIFI', 'hdfwifi', 2, 70, 'wlan')}
        chip :: deviceNode { preload = 2; moduleName = "WREN_PLAIN"; serviceName = "w8"; }
    }
    touch :: device {
        ${node('board', 'HDF_TOUCH', 'hdf_input_event1', 2, 120, 'touch_board')}
        ${node('chip', 'HDF_TOUCH_GT911', '', 0, 130, 'touch_chip')}
    }
    sensor :: device {
        ${node('chip', 'HDF_SENSOR_ACCEL_BMI160', 'hdf_accel_bmi160', 1, 140, 'accel')}
    }
}
}
}`,
  [`${KHDF}/models.hcs`]: `root {
card {
    match_attr = "card";
    serviceName = "hdf_audio_codec_primary_dev0";
    codecName = "codec_service_0";
    codecDaiName = "codec_dai";
    cpuDaiName = "dai_service";
    platformName = "dma_service_0";
}
dai { match_attr = "dai"; serviceName = "dai_service"; }
dma { match_attr = "dma"; serviceName = "dma_service_0"; }
codec {
    match_attr = "codec"; serviceName = "codec_service_0"; codecDaiName = "codec_dai";
    hwInfo = [1, 2, 256, 48000, 48000, 1, 2, 0, 0, 0, 0, 0];
    regConfig { initSeqConfig = [0x01, 0x7f]; }
}
wlan {
    match_attr = "wlan"; hostChipName = "f1";
    moduleConfig {
        featureMap = 3; msgName = "WalService";
        Station { name = "sta"; mode = 1; }
        HostAp { name = "ap"; mode = 1; vapResNum = 1; userResNum = 1; }
        P2P { name = "p2p"; mode = 0; }
        Mac80211 { mode = 1; }
        Phy { mode = 1; }
    }
    deviceList { device0 {
        deviceInstId = 0;
        bootUpTimeOut = 200;
        powers {
            power0 { powerSeqDelay = 0; powerType = 1; gpioId = 21; activeLevel = 1; }
            power1 { powerSeqDelay = 0; powerType = 0; gpioId = 13; activeLevel = 1; }
        }
        reset { resetType = 1; gpioId = 22; activeLevel = 0; resetHoldTime = 10; }
        bus { busEnable = 1; busType = 0; busIdx = 2; funcNum = [1]; timeout = 1000; blockSize = 512; }
    } }
    chipList { chip0 { driverName = "w8"; bus { vendorId = 0x1234; deviceId = [0x5678]; } } }
}
touch0 {
    boardConfig {
        match_attr = "touch_board";
        inputAttr { inputType = 0; devName = "main_touch"; solutionX = 720; solutionY = 1280; }
        busConfig { busType = 0; busNum = 1; clkGpio = 8; dataGpio = 9; i2cClkIomux = [0, 0]; i2cDataIomux = [0, 0]; }
        pinConfig {
            rstGpio = 14;
            intGpio = 15; rstRegCfg = [0, 0]; intRegCfg = [0, 0];
        }
        powerConfig { vccType = 0; vccNum = 0; vccValue = 0; vciType = 0; vciNum = 0; vciValue = 0; }
        featureConfig {
            gloverMOde = 0;
            capacitanceTest = 0; gestureMode = 0; coverMode = 0; chargerMode = 0; knuckleMode = 0;
        }
    }
    chipConfig { chip0 {
        match_attr = "touch_chip"; chipName = "gt911"; vendorName = "wren"; chipInfo = "A"; chipVersion = 1;
        busType = 0; irqFlag = 2; deviceAddr = 0x14; maxSpeed = 400;
        powerSequence { powerOnSeq = [3, 1, 1, 5]; suspendSeq = [3, 0, 1, 5]; resumeSeq = [3, 1, 1, 5]; powerOffSeq = [3, 0, 1, 5]; }
    } }
}
accel {
    match_attr = "accel";
    sensorInfo {
        sensorName = "accelerometer"; vendorName = "wren"; firmwareVersion = "1.0"; hardwareVersion = "1.0";
        sensorTypeId = 1; sensorId = 1; maxRange = 8; power = 230; minDelay = 5000000; maxDelay = 200000000;
        accuracy = 0;
    }
    sensorBusConfig {
        busType = 0; regBigEndian = 0; busNum = 1; regWidth = 1;
        busAddr = 0x68;
    }
    sensorIdAttr { chipName = "bmi160"; chipIdRegister = 0; chipIdValue = 0xd1; }
    sensorDirection { direction = 0; convert = [0, 0, 0, 0, 1, 2]; }
    sensorRegConfig { initSeqConfig = [0x7e, 0xb6, 0xff, 1, 5, 2, 0, 0, 0, 0]; }
}
}`,
  [`${BOARD}/bundle.json`]: `{
  "component": {
    "name": "device_w2",
    "subsystem": "device_w2",
    "build": { "sub_component": ["//${BOARD}:w2_group"] }
  }
}`,
  [`${BOARD}/BUILD.gn`]: `group("w2_group") {
  deps = [
    ":init_config",
    ":kernel",
  ]
}
ohos_prebuilt_etc("init_config") {
  source = "init.f1.cfg"
  part_name = "device_w2"
}
action("kernel") {
  script = "build_kernel.sh"
}
`,
  [`${BOARD}/init.f1.cfg`]: '{\n"jobs": [{\n"name": "boot",\n"cmds": ["start lamp"]\n}]\n}\n',
  [`${BOARD}/build_kernel.sh`]: '#!/bin/sh\n',
  [`${BOARD}/w2_defconfig`]: `${'PLATFORM_I2C PLATFORM_SPI AUDIO WIFI INPUT TP_5P5_GT911 SENSOR SENSOR_ACCEL_BMI160'.replace(/(\w+) ?/g, 'CONFIG_DRIVERS_HDF_$1=y\n')}CONFIG_WREN_LAMP=y\n`,
  [`${BOARD}/drivers/Makefile`]: 'obj-$(CONFIG_WREN_LAMP) += \\\n\tlamp.o\nobj-y += plain.o codec.o\n',
  [`${BOARD}/drivers/lamp.c`]: driver('WREN_LAMP', 'return Read(device->property);'),
  [`${BOARD}/drivers/plain.c`]: `#define PLAIN_NAME "WREN_PLAIN"\n${driver('x').replace('"x"', 'PLAIN_NAME')}`,
  [`${BOARD}/drivers/codec.c`]: driver('WREN_CODEC', 'CodecDaiGetPortConfigInfo(device); CodecGetConfigInfo(device);'),
};

/** The one file of the sample whose path ends so. */
export function sampleFile(ending) {
  const found = Object.keys(SAMPLE).filter((file) => file.endsWith(`/${ending}`));
  if (found.length !== 1) throw new Error(`${found.length} files end in ${ending}`);
  return found[0];
}

/** The sample on the disk, after each [file, text, replacement]. With no text the file is replaced, or removed. */
export function samplePort(...edits) {
  const files = { ...SAMPLE };
  for (const [ending, text, replacement] of edits) {
    const file = ending.includes('/') && text === undefined ? ending : sampleFile(ending);
    files[file] = text === undefined ? replacement : files[file].replace(text, replacement);
    if (files[file] === SAMPLE[file]) throw new Error(`${text} is not in ${file}`);
  }
  const root = scratch();
  put(root, Object.fromEntries(Object.entries(files).filter(([, content]) => content !== undefined)));
  fs.chmodSync(`${root}/${BOARD}/build_kernel.sh`, 0o755);
  return root;
}

/** Each finding as `severity rule`. */
export const verdicts = (path, options) => check(path, options).map(({ severity, rule }) => `${severity} ${rule}`);
