// The editor: each part draws itself from what the pedal says, and asks the pedal for changes.

import { mountBoard } from "./deck/board.js";
import { mountDisplay } from "./deck/display.js";
import { mountLCD } from "./deck/lcd.js";
import { mountListen } from "./deck/listen.js";
import { mountMeters } from "./deck/meters.js";
import { mountResponse } from "./deck/response.js";
import { mountScope } from "./deck/scope.js";
import { mountSwitches } from "./deck/switches.js";
import { mountTreadle } from "./deck/treadle.js";
import { mountTuner } from "./deck/tuner.js";
import { mountBindings } from "./panels/bindings.js";
import { mountCalibration } from "./panels/calibration.js";
import { mountController } from "./panels/controller.js";
import { mountLearn } from "./panels/learn.js";
import { mountLibrary } from "./panels/library.js";
import { mountMonitor } from "./panels/monitor.js";
import { mountPresets } from "./panels/presets.js";
import { mountTabs } from "./panels/tabs.js";
import { mountKnobs } from "./pedals/knobs.js";
import { mountLoad } from "./pedals/load.js";
import { mountRow } from "./pedals/row.js";
import { mountScenes } from "./stage/scenes.js";
import { mountSetlists } from "./stage/setlists.js";
import { mountStrip } from "./stage/strip.js";
import { mountBackup } from "./unit/backup.js";
import { mountBluetooth } from "./unit/bluetooth.js";
import { mountGig } from "./unit/gig.js";
import { mountHealth } from "./unit/health.js";
import { mountHotspot } from "./unit/hotspot.js";
import { mountSettings } from "./unit/settings.js";
import { watch } from "./wire/watch.js";

for (const mount of [
  mountTabs, mountDisplay, mountListen, mountResponse, mountScope, mountMeters, mountTuner, mountTreadle, mountSwitches,
  mountBoard, mountLCD, mountStrip, mountRow, mountKnobs, mountLoad, mountPresets, mountScenes, mountSetlists, mountLibrary,
  mountMonitor, mountController, mountCalibration, mountLearn, mountBindings,
  mountHealth, mountSettings, mountBluetooth, mountHotspot, mountGig, mountBackup,
]) {
  mount();
}
watch();
