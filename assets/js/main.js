import { rendered } from "./base/dom.js";
import { startControls } from "./controls/controls.js";
import { startMenus } from "./controls/menus.js";
import { startTabs } from "./controls/tabs.js";
import { startData } from "./data/start.js";
import { startSupplement } from "./intake/supplement.js";
import { startUpload } from "./intake/upload.js";
import { resetPlots } from "./panels/plots.js";
import { startPanels } from "./panels/start.js";
import { serverBackend } from "./server/backend.js";
import { pageShown, showAddress } from "./server/navigation.js";
import { startExports } from "./shell/exports.js";
import { startFigure } from "./shell/figure.js";
import { startJobs } from "./shell/jobs.js";
import { startLibrary } from "./shell/library.js";
import { startNotices } from "./shell/notices.js";
import { startShare } from "./shell/share.js";
import { startWorkspace } from "./shell/workspace.js";
import { useBackend } from "./state/backend.js";
import { startVariables } from "./variables/list.js";

useBackend(serverBackend);

const ready = rendered("#announcer").then(() => {
  startControls();
  startMenus();
  startTabs();
  startData();
  startVariables();
  startWorkspace();
  startNotices();
  startUpload();
  startShare();
  startLibrary();
  startJobs();
  startExports();
  startFigure();
  startSupplement();
  startPanels();
  pageShown.on(resetPlots);
});

showAddress(ready);
