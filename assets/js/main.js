import { startControls } from "./controls.js";
import { startData } from "./data/start.js";
import { rendered } from "./dom.js";
import { startMenus } from "./menus.js";
import { follow } from "./navigation.js";
import { startNotices } from "./notices.js";
import { startDimensions } from "./panels/dimensions.js";
import { startLabels } from "./panels/labels.js";
import { startNumbers } from "./panels/numbers.js";
import { startPlots } from "./panels/plots.js";
import { startStatus } from "./panels/status.js";
import { startTexts } from "./panels/texts.js";
import { dispatch } from "./session.js";
import { startShare } from "./share.js";
import { startSupplement } from "./supplement.js";
import { startTabs } from "./tabs.js";
import { report } from "./toast.js";
import { startUpload } from "./upload.js";
import { startViews } from "./views.js";
import { startWorkspace } from "./workspace.js";

const ready = rendered("#announcer").then(() => {
  window.dash_clientside.spreadplot = {
    /** @param {Action | null} action */
    dispatch: (action) => void (action && dispatch(action)),
    /** @param {{text: string}} error */
    report: (error) => report(error.text),
  };
  startControls();
  startMenus();
  startTabs();
  startViews();
  startData();
  startWorkspace();
  startNotices();
  startUpload();
  startShare();
  startSupplement();
  startPlots();
  startStatus();
  startDimensions();
  startLabels();
  startNumbers();
  startTexts();
});

follow(ready);
