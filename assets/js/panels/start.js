// Starts all panels of the spreadplot. They need a backend, but no server.
import { dismissToast, toast } from "../base/toast.js";
import { messageChanged } from "../state/messages.js";
import { startDimensions } from "./dimensions.js";
import { startGroups } from "./groups.js";
import { startLabels } from "./labels.js";
import { startMarking } from "./marking.js";
import { startNumbers } from "./numbers.js";
import { startPlots } from "./plots.js";
import { startStatus } from "./status.js";
import { startTexts } from "./texts.js";

export function startPanels() {
  messageChanged.on((message) => (message ? toast(message.text, message.tone) : dismissToast()));
  startPlots();
  startStatus();
  startDimensions();
  startLabels();
  startNumbers();
  startMarking();
  startGroups();
  startTexts();
}
