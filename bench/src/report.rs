//! Prints each cell as it is measured, and the ratios as Markdown tables at the end.

use crate::race::Speeds;

/// A cell under this ratio is listed as lost.
const LOST_UNDER: f64 = 0.95;
/// A cell under this ratio is a cliff.
const CLIFF_UNDER: f64 = 0.75;

pub struct Cell {
    pub row: String,
    pub column: String,
    pub speeds: Speeds,
    pub ratio: f64,
}

pub struct Table {
    pub title: String,
    pub cells: Vec<Cell>,
}

/// One ratio to take from a race: the table that it goes in, our entrant, and its peers.
pub type Comparison<'a> = (&'a str, &'a str, &'a [&'a str]);

pub struct Report {
    prints_cells: bool,
    pub tables: Vec<Table>,
}

impl Report {
    pub fn new(prints_cells: bool) -> Self {
        Self { prints_cells, tables: Vec::new() }
    }

    /// Files one race under `row` and `column`, in the table of each comparison.
    pub fn add(
        &mut self,
        row: &str,
        column: impl ToString,
        speeds: &Speeds,
        comparisons: &[Comparison],
    ) {
        let column = column.to_string();
        let mut line = format!("{row:<32}{column:>6} ");
        // An entrant that this processor cannot run has no ratio.
        for &(title, ours, peers) in comparisons.iter().filter(|it| speeds.of(it.1).is_some()) {
            let ratio = speeds.ratio(ours, peers);
            line += &format!(" {ratio:5.2}×");
            let index =
                self.tables.iter().position(|table| table.title == title).unwrap_or_else(|| {
                    if self.prints_cells {
                        println!("# ratio: {title}");
                    }
                    self.tables.push(Table { title: title.into(), cells: Vec::new() });
                    self.tables.len() - 1
                });
            let cell =
                Cell { row: row.into(), column: column.clone(), speeds: speeds.clone(), ratio };
            self.tables[index].cells.push(cell);
        }
        if self.prints_cells {
            let speeds = speeds.0.iter().map(|(name, speed)| format!("{name} {speed:.2}"));
            println!("{line}  GB/s: {}", speeds.collect::<Vec<_>>().join(", "));
        }
    }

    pub fn print_tables(&self) {
        self.tables.iter().for_each(Table::print);
        println!(
            "\n| work | cells | geometric mean | lowest | under {LOST_UNDER}× | under {CLIFF_UNDER}× |\n|---|--:|--:|--:|--:|--:|"
        );
        for Table { title, cells } in &self.tables {
            let ratios = || cells.iter().map(|cell| cell.ratio);
            let (mean, lowest) = (geometric_mean(ratios()), ratios().fold(f64::NAN, f64::min));
            let [lost, cliffs] = [LOST_UNDER, CLIFF_UNDER].map(|limit| {
                let count = ratios().filter(|&ratio| ratio < limit).count();
                format!("{count} ({:.1}%)", 100.0 * count as f64 / cells.len() as f64)
            });
            println!(
                "| {title} | {} | {mean:.2}× | {lowest:.2}× | {lost} | {cliffs} |",
                cells.len()
            );
        }
    }
}

impl Table {
    fn print(&self) {
        let columns = distinct(self.cells.iter().map(|cell| cell.column.as_str()));
        println!("\n### {}\n\n| | {} | mean |", self.title, columns.join(" | "));
        println!("|---|{}", "--:|".repeat(columns.len() + 1));
        for row in distinct(self.cells.iter().map(|cell| cell.row.as_str())) {
            let cells = || self.cells.iter().filter(|cell| cell.row == row);
            print!("| {row} |");
            for column in &columns {
                match cells().find(|cell| cell.column == *column) {
                    Some(cell) if cell.ratio < LOST_UNDER => print!(" **{:.2}** |", cell.ratio),
                    Some(cell) => print!(" {:.2} |", cell.ratio),
                    None => print!(" |"),
                }
            }
            println!(" {:.2} |", geometric_mean(cells().map(|cell| cell.ratio)));
        }
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|name| seen.insert(*name)).collect()
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    (sum / count).exp()
}
