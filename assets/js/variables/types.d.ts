// What app/studies/variable_list.py sends.

interface SurveyCategory {
  name: string;
  count: number;
  share: number;
  rare: boolean;
  passive: boolean;
  missing: boolean;
}

interface SurveyVariable {
  name: string;
  role: "active" | "supplementary" | "weight" | "ignored";
  settings: {
    role: SurveyVariable["role"];
    edges: number[];
    numeric: boolean;
    names: Record<string, string>;
    order: string[];
    ordered: boolean;
    passive: string[];
  };
  can_bin: boolean;
  distinct: number;
  categories: SurveyCategory[];
  histogram: number[];
  range: XY | null;
}
