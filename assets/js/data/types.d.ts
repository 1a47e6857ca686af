// What app/studies/sheets.py sends.

type SheetName =
  | "counts"
  | "row_profiles"
  | "column_profiles"
  | "expected"
  | "standardised_residuals"
  | "respondents";
type SheetValue = number | string | null;

interface SheetEdge {
  labels: string[];
  /** Why each is not analysed; "" if it is. */
  roles: string[];
  name: string;
  page: number;
  per_page: number;
  count: number;
}

interface Sheet extends Record<Side, SheetEdge> {
  shown: SheetName;
  values: SheetValue[][];
  order: number;
  dims: number;
  margins: { right?: SheetValue[]; bottom?: SheetValue[]; corner?: number };
  subset: boolean;
  /** The name of each column that describes the rows, and its values. */
  row_variables: [string, (string | null)[]][];
}

/** Positions on the page. A row's label has no column, and a column's heading no row. */
type Place = Partial<Record<Side, number>>;

/** AG Grid's own types would need its package, which comes with Python's. */
// biome-ignore lint/suspicious/noExplicitAny: see above
type FromGrid = any;

interface Window {
  dash_ag_grid: { getApiAsync(id: string): Promise<FromGrid> };
}
