// The editor: each part draws itself from what the pedal says, and asks the pedal for changes.

import { mountBoard } from "./deck/board.js";
import { mountDisplay } from "./deck/display.js";
import { mountListen } from "./deck/listen.js";
import { mountMeters } from "./deck/meters.js";
import { mountResponse } from "./deck/response.js";
import { mountScope } from "./deck/scope.js";
import { mountSwitches } from "./deck/switches.js";
import { mountTreadle } from "./deck/treadle.js";
import { mountTuner } from "./deck/tuner.js";
import { mountCalibration } from "./panels/calibration.js";
import { mountController } from "./panels/controller.js";
import { mountHealth } from "./panels/health.js";
import { mountLearn } from "./panels/learn.js";
import { mountMonitor } from "./panels/monitor.js";
import { mountPresets } from "./panels/presets.js";
import { mountSound } from "./panels/sound.js";
import { mountTabs } from "./panels/tabs.js";
import { watch } from "./wire/watch.js";

for (const mount of [
  mountTabs, mountDisplay, mountListen, mountResponse, mountScope, mountMeters, mountTuner, mountTreadle, mountSwitches,
  mountBoard, mountSound, mountPresets, mountMonitor, mountController, mountCalibration, mountLearn, mountHealth,
]) {
  mount();
}
watch();
