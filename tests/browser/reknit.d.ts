interface Window {
  reknit: {
    open(text: string, name?: string): Promise<{ applied: boolean; reason?: string }>;
    instructions(): { id: number; text: string }[];
    locate(id: number): { x: number; y: number };
    passes(): { ids: number[] }[];
    selection(): number[];
    rows(axis: "passes" | "instructions"): void;
    select(ids: number[]): void;
    apply(rule: string): Promise<{ applied: boolean; reason?: string }>;
    stats(): { passes: number; xfers: number; stitches: number; shima: { passes: number }; kniterate: { passes: number } };
    knitout(): string;
  };
}
