// What the server sends (app/scene/scene.py, corrlib/_figures/chart.py) and what the plots draw.

type Side = "rows" | "columns";
type Glyph = "circle" | "triangle" | "square" | "diamond" | "down" | "plus" | "cross" | "star";
type XY = [number, number];
/** Left, right, bottom and top, in the data's units. */
type Bounds = [number, number, number, number];
/** The browser passes an analysis back unread; only controls look inside, by path. */
type Analysis = Record<string, unknown>;
type Action = { type: string } & Record<string, unknown>;

interface Box {
  x: number;
  y: number;
  w: number;
  h: number;
}

interface Swatch {
  name: string;
  color: string;
  glyph: Glyph | "line" | "dash" | "bar";
  hollow: boolean;
}

interface PointSet extends Swatch {
  id: string;
  glyph: Glyph;
  side: Side;
  movable: boolean;
  labelled: boolean;
}

/** One entry per point in every array. `coords` holds up to three dimensions. */
interface Points {
  key: string[];
  label: string[];
  set: number[];
  coords: number[][];
  unmoved: number[][] | null;
  mass: (number | null)[];
  contribution: (number | null)[];
  quality: (number | null)[];
  importance: number[];
}

interface PointStyle {
  size: number[];
  alpha: number[];
  color: string[];
  glyph: Glyph[];
  note: string[];
  key: Swatch[];
  labels: number;
}

interface PointGroup {
  name: string;
  color: string;
  /** Null leaves each point the shape of its set. */
  glyph: Glyph | null;
  hull: boolean;
  points: number[];
  swatch: Swatch;
}

/** The user's labels, groups and names. Points go by their indices. */
interface Marking {
  /** The points that the Label choice leaves out, and how many of the others it takes. */
  passed_over: number[];
  top: number | null;
  /** Labels that show, or do not, whatever that choice is. */
  shown: number[];
  hidden: number[];
  /** Dragged labels: pixels from the point to the label's centre. */
  offsets: Record<string, XY | undefined>;
  /** What the data call the points whose labels were renamed. */
  renamed: Record<string, string | undefined>;
  /** What the map writes for labels that the lists cut within a word. */
  in_whole_words: Record<string, string | undefined>;
  groups: PointGroup[];
  set_names: { side: Side; name: string; usual: string }[];
}

interface Axis {
  title: string;
  range: XY;
  ticks: [number, string][] | null;
  grid: boolean;
}

interface Layer {
  kind: "marks" | "line" | "bars" | "texts";
  x: (number | null)[];
  y: (number | null)[];
  x2: number[] | null;
  y2: number[] | null;
  color: string | string[];
  alpha: number;
  size: number;
  glyph: Glyph | Glyph[];
  hollow: boolean;
  dash: boolean;
  fill: number;
  room: Bounds | null;
  text: string[] | null;
  points: number[][] | null;
  values: Record<string, (number | string | null)[]> | null;
  actions: Action[] | null;
  follows: boolean;
}

interface Figure {
  x: Axis;
  y: Axis;
  right: Axis | null;
  equal: boolean;
  layers: Layer[];
  key: Swatch[];
  note: string;
}

interface Message {
  message: string;
}

/** A run of text; with keys, it selects those points, and with an action it does that. */
interface Phrase {
  text: string;
  keys: string[];
  action: Action | null;
}

interface Paragraph {
  phrases: Phrase[];
  warning: boolean;
}

interface Dimension {
  dim: number;
  share: number;
  chosen: boolean;
}

interface SceneNotice {
  text: string;
  alternatives: { label: string; options: Record<string, unknown> }[];
  needs_confirmation: boolean;
}

interface Scene {
  title: string;
  flags: string[];
  choices: Record<string, [string, string][]>;
  notices: SceneNotice[];
  /** Why there is no map, if there is none. */
  message: string;
  /** Names the axes. Zooms and outlines are dropped when it changes. */
  frame: string;
  sets: PointSet[];
  points: Points;
  style: PointStyle;
  marking: Marking;
  /** For a category's index, its respondents among the points, as a base64 bit set. */
  members: Record<string, string>;
  axes: string[];
  dims: number[];
  dimensions: Dimension[];
  explained: number | null;
  explained_unmoved: number | null;
  overlays: Layer[];
  /** What must still be computed before the scene is complete. */
  job: { key: string; title: string } | null;
  note: string;
  figures: Record<string, Figure | Message>;
  texts: Record<string, Paragraph[]>;
}

/** The part of a scene that changes while a point is dragged. */
interface Frame {
  coords: number[][];
  explained: number;
  /** By panel, the new y of the layers that follow. */
  heights: Record<string, number[] | undefined>;
}

interface Details {
  overlays: Layer[];
  paragraphs: Paragraph[];
  /** Whether the scene's own overlays are hidden while these show. */
  alone: boolean;
}

/** What the state asks to compute for it. server/backend.js asks the server. */
interface Backend {
  /** Apply an action, or with null only draw the analysis. A refusal is thrown as an error. */
  dispatch(action: Action | null, analysis: Analysis, options?: DispatchOptions): Promise<Outcome>;
  /** Describe the points and regions that the view selects. Null if that cannot be done now. */
  details(selection: ViewState, analysis: Analysis): Promise<Details | null>;
  /** Preview a "move" action. Null if this position was skipped. */
  solve(drag: Action, analysis: Analysis): Promise<Frame | null>;
}

interface DispatchOptions {
  /** Compute everything at once, without a job. */
  compute_inline?: boolean;
}

interface Outcome {
  analysis: Analysis;
  scene: Scene;
  messages?: string[];
  /** Whether the analysis now holds another tab's changes, which Undo can take back. */
  changedElsewhere?: boolean;
}

/** An outline drawn round points; `basis` turns their coordinates into the outline's plane. */
interface Region {
  basis: number[][];
  outline: XY[];
}

interface ViewState {
  selection: string[];
  regions: Region[];
  zooms: Bounds[];
  rotation: number[] | null;
  hidden: string[];
  frame: string;
  tabs: Record<string, string>;
}

interface Linked {
  /** The points that this shape stands for: one, or a cell's row and column. */
  points?: number[];
  tip?: () => string[];
  action?: Action;
}

interface Mark extends Linked {
  kind: "mark";
  x: number;
  y: number;
  r: number;
  glyph: Glyph;
  color: string;
  alpha: number;
  hollow: boolean;
}

interface Rect extends Linked, Box {
  kind: "rect";
  color: string;
  alpha: number;
  hollow?: boolean;
}

interface Line {
  kind: "line";
  /** x, y, x, y and so on; NaN lifts the pen. */
  xy: number[];
  color: string;
  width?: number;
  dash?: boolean;
  alpha?: number;
  fill?: number;
}

interface Caption {
  kind: "text";
  x: number;
  y: number;
  text: string;
  color: string;
  size?: number;
  anchor?: "start" | "middle" | "end";
  bold?: boolean;
  italic?: boolean;
  angle?: number;
  alpha?: number;
  halo?: boolean;
}

type Shape = Mark | Rect | Line | Caption;
type Target = Mark | Rect;

interface Gesture {
  move(at: XY, event: PointerEvent): void;
  /** `dragged` is false for a click. */
  end(at: XY, event: PointerEvent, dragged: boolean): void;
  cancel?(): void;
}

interface Window {
  dash_clientside: {
    set_props(id: string, props: Record<string, unknown>): void;
    [namespace: string]: unknown;
  };
}
