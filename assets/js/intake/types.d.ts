/** Keywords of corrlib.read. Null withdraws one. */
type Overrides = Record<string, unknown>;

interface PreviewNotice extends SceneNotice {
  /** Line and column in the file, counted from 0. */
  cells: [number, number][];
}

interface PreviewGrid {
  cells: string[][];
  /** Where in the file each line and column of `cells` stands. */
  lines: number[];
  columns: number[];
  shape: [number, number];
  sheets: string[];
  /** The sheet, encoding and separator with which the cells were read. */
  options: Overrides;
}

/** One reading of a file, from app/intake/rereading.py. */
interface Preview {
  name: string;
  /** What the user fixed. */
  overrides: Overrides;
  /** What the user fixed, and what was guessed. */
  in_effect: Overrides;
  summary: string;
  problem: PreviewNotice | null;
  notices: PreviewNotice[];
  grid: PreviewGrid | null;
  /** Which columns of a wide file are shown, and how many make a page. */
  page: number;
  page_columns: number;
  /** By position in the file, for the columns shown. Empty if the file was refused. */
  roles: Record<number, { name: string; role: string; reason: string }>;
  /** What this reading would not take over from the open analysis. */
  lost: string;
  /** Whether the open analysis has just these data. */
  is_open: boolean;
}

/** A file on the server, and what to do when the user has decided about it. */
interface FileSource {
  /** The address under which it is previewed and read. */
  path: string;
  /** The preview was closed without opening it. */
  abandon?: () => void;
  /** Let the user correct it at this cell. The cells are given if all of them are at hand. */
  correct?: (cells: string[][] | null, at: [number, number]) => void;
  /** It came from the sheet, which still holds it. */
  typed?: boolean;
}
