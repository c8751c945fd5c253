//! A query with no prompt, and under it the grid that a database shell draws.
//!
//! ```text
//! select 1 + 1;
//! +-------+
//! | 2     |
//! +-------+
//! ```

use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, Expected};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[&QUERY_ABOVE_GRID],
};

static QUERY_ABOVE_GRID: Rule = Rule {
    name: "query-above-grid",
    action: Action::Example(Strength::Guessed),
    description: "A statement that ends in `;` stands above a grid such as a database draws.",
    remedy: "If the grid is its result, mark the block `<!-- stackspec: stated -->`. If \
        not, mark it `<!-- stackspec: skip -->`.",
    takes: "```sql\nselect 2;\n+---+\n| 2 |\n+---+\n```",
    refuses: "```sql\nselect 2;\n-----\nselect 3;\n```",
};

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let mut found: Vec<Found> = Vec::new();
    let (mut taken, mut start, mut at) = (0, 0, 0);
    while let Some(line) = lines.get(at) {
        at += 1;
        if start + 1 == at && (line.is_blank() || line.text.starts_with("--")) {
            start = at;
        } else if ends_statement(line) {
            let top = at + usize::from(lines.get(at).is_some_and(|line| line.is_blank()));
            let grid = grid_at(&lines[top..]);
            if let (Some(first), Some(last)) = (grid.first(), grid.last()) {
                let before = &lines[taken..start];
                found.push(Found {
                    range: lines[start].start..last.end(),
                    result_range: first.start..last.end(),
                    code: joined(lines[start..at].iter().copied()),
                    expected: Expected::Result(joined(grid.iter().copied())),

                    setup: (before.iter().any(ends_statement))
                        .then(|| joined(before.iter().copied()).trim().to_owned()),
                    continues: !found.is_empty(),
                    place: ResultPlace::Lines {
                        margin: first.start,
                    },
                    ..Found::by(&QUERY_ABOVE_GRID, Comparison::transcript())
                });
                at = top + grid.len();
                taken = at;
            }
            start = at;
        }
    }
    found
}

fn ends_statement(line: &CodeLine<'_>) -> bool {
    line.text.trim_end().ends_with(';')
}

/// The grid that `lines` start with: a box, or a header over a rule.
fn grid_at<'a, 'b>(lines: &'a [CodeLine<'b>]) -> &'a [CodeLine<'b>] {
    let [top, second, _, ..] = lines else {
        return &[];
    };
    let is_rule = |line: &str| line.contains("---") && line.chars().all(|c| "-+| ".contains(c));
    let is_box = top.text.starts_with(['┌', '╭']) || top.text.starts_with("+-");
    let is_headed = top.text.starts_with([' ', '|']) && !top.is_blank() && is_rule(second.text);
    let rows = lines
        .iter()
        .take_while(|line| (is_box || is_headed) && !line.is_blank() && !ends_statement(line));
    &lines[..rows.count()]
}
