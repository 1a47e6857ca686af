import { startControls } from "./controls.js";
import { startData } from "./data/start.js";
import { rendered } from "./dom.js";
import { startExports } from "./exports.js";
import { startMenus } from "./menus.js";
import { follow } from "./navigation.js";
import { startNotices } from "./notices.js";
import { startDimensions } from "./panels/dimensions.js";
import { startLabels } from "./panels/labels.js";
import { startNumbers } from "./panels/numbers.js";
import { startPlots } from "./panels/plots.js";
import { startStatus } from "./panels/status.js";
import { startTexts } from "./panels/texts.js";
import { startShare } from "./share.js";
import { startSupplement } from "./supplement.js";
import { startTabs } from "./tabs.js";
import { startUpload } from "./upload.js";
import { startWorkspace } from "./workspace.js";

const ready = rendered("#announcer").then(() => {
  startControls();
  startMenus();
  startTabs();
  startData();
  startWorkspace();
  startNotices();
  startUpload();
  startShare();
  startExports();
  startSupplement();
  startPlots();
  startStatus();
  startDimensions();
  startLabels();
  startNumbers();
  startTexts();
});

follow(ready);
