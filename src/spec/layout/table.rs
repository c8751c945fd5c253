//! What the columns of a table hold, going by their cells, where the headers do not say.

use super::super::claim::{WrittenCall, code_spans, is_type_word};
use super::super::columns::Column;
use super::super::markdown::{Inline, Piece, Row, markdown_text, plain_text};
use super::super::text::trimmed;
use super::sides::{self, Side};
use super::signature::{self, Form};
use super::{is_about_options, is_name};
use crate::words::{is_among, words};

/// Rows that are looked at, from all the tables with the same header.
const SAMPLE: usize = 40;
/// With no signature beside them, fewer names are more likely a list of something else.
const MANY_NAMES: usize = 15;
/// Headers of columns whose names are not those of builtins.
const NO_BUILTINS: &str = "type types escape sequence key keys field property parameter argument \
    file variable setting attribute error status version platform feature";

/// The cells of one column that are not empty.
struct Cells {
    header: String,
    cells: Vec<Cell>,
}

struct Cell {
    /// The first line, without markup.
    first: String,
    markdown: String,
    is_code: bool,
}

#[derive(Clone)]
pub struct Settled {
    pub kinds: Vec<Column>,
    /// The column of names was chosen by its cells.
    pub has_chosen_names: bool,
}

/// Corrects `kinds`, which are what the headers say. `rows` are those of all tables with this header.
pub fn settle(text: &str, header: &Row, rows: &[&Row], kinds: Vec<Column>) -> Settled {
    let step = rows.len().div_ceil(SAMPLE).max(1);
    let sample: Vec<&Row> = rows.iter().copied().step_by(step).collect();
    let columns: Vec<Cells> = (0..kinds.len())
        .map(|at| Cells::of(text, header, &sample, at))
        .collect();
    let code = kinds.iter().position(|&it| it == Column::Code);
    let lists_calls = code.is_some_and(|at| columns[at].mostly(Cell::is_call_with_parameters));
    let has_examples = code.is_some() && kinds.contains(&Column::Result) && !lists_calls;
    let mut settled = kinds.clone();
    let mut has_chosen_names = false;
    if !has_examples || kinds.contains(&Column::Word) {
        find_signatures(&columns, &mut settled, lists_calls);
        has_chosen_names = find_names(&columns, &mut settled, rows.len());
    }
    // A short table without signatures is more likely a note on some builtins than their entries.
    let is_signed = settled
        .iter()
        .any(|it| matches!(it, Column::Effect | Column::Takes | Column::Gives));
    let is_reference = is_signed || has_chosen_names || rows.len() >= MANY_NAMES;
    if !settled.contains(&Column::Word) || !is_reference {
        settled = kinds;
    } else {
        for (kind, column) in settled.iter_mut().zip(&columns) {
            if *kind == Column::Other && column.mostly(Cell::is_words) {
                *kind = Column::Description;
            }
        }
    }
    Settled {
        kinds: settled,
        has_chosen_names,
    }
}

fn find_signatures(columns: &[Cells], kinds: &mut [Column], lists_calls: bool) {
    use Column::*;
    let has_examples = kinds.contains(&Code) && kinds.contains(&Result) && !lists_calls;
    let is_stated = kinds.contains(&Takes) && kinds.contains(&Gives);
    for (kind, column) in kinds.iter_mut().zip(columns) {
        let is_open = match *kind {
            Other | Title | Description | Stack | Effect => true,
            Code => lists_calls,
            Input | Output | Result | Takes | Gives => !has_examples && !is_stated,
            _ => false,
        };
        let side = Side::named(&column.header);
        *kind = match side {
            _ if !is_open => *kind,
            _ if column.mostly(Cell::has_signature) => Effect,
            _ if is_among(&column.header, "arity") && column.mostly(Cell::is_count) => Takes,
            Some(Side::Takes) if column.mostly(|it| it.is_side() || it.is_count()) => Takes,
            Some(Side::Gives) => Gives,
            None if matches!(*kind, Stack | Effect) && column.lists_values() => Takes,
            _ => *kind,
        };
    }
    let operands = (0..kinds.len())
        .find(|&at| kinds[at] == Types && Side::named(&columns[at].header).is_some());
    if let Some(at) = operands.filter(|_| kinds.contains(&Gives)) {
        kinds[at] = Takes;
    }
    // Two columns of names and types, side by side, need no header to say what they are.
    let is_side = |at: usize| kinds[at] == Other && columns[at].lists_values();
    let pair = (1..kinds.len()).find(|&at| is_side(at - 1) && is_side(at));
    if let Some(at) = pair.filter(|_| !kinds.contains(&Takes) && !kinds.contains(&Effect)) {
        (kinds[at - 1], kinds[at]) = (Takes, Gives);
    }
    // Results without operands say no more than a description.
    if !kinds.contains(&Takes) && !columns.iter().any(|it| it.mostly(Cell::is_call)) {
        let lone = kinds.iter_mut().filter(|it| **it == Gives);
        lone.for_each(|it| *it = Description);
    }
}

/// Chooses the column of names, unless the headers have named a fit one.
fn find_names(columns: &[Cells], kinds: &mut [Column], rows: usize) -> bool {
    use Column::*;
    let stated = kinds.iter().position(|&it| it == Word);
    let is_unfit = |at: usize| !columns[at].holds_names() || !columns[at].mostly(|it| it.is_code);
    let is_candidate = |at: &usize| {
        let is_call = kinds[*at] == Effect && columns[*at].mostly(Cell::is_call);
        let is_free = matches!(kinds[*at], Code | Input) && !kinds.contains(&Result);
        (matches!(kinds[*at], Word | Title | Other) || is_free || is_call)
            && columns[*at].holds_names()
    };
    // A program spells a builtin with symbols or in code, and a title is plain words.
    let likeness = |at: &usize| {
        let column = &columns[*at];
        let is_symbol = |it: &Cell| it.first.chars().count() <= 2;
        (
            column.mostly(|it| it.is_code || is_symbol(it)),
            kinds[*at] != Effect,
            std::cmp::Reverse(*at),
        )
    };
    let Some(best) = (0..kinds.len()).filter(is_candidate).max_by_key(likeness) else {
        return false;
    };
    // A column headed Effect may as well hold words.
    let has_signatures = |(kind, column): (&Column, &Cells)| {
        *kind == Takes || *kind == Effect && column.mostly(Cell::has_signature)
    };
    let is_signed = kinds.iter().zip(columns).any(has_signatures);
    let header = &columns[best].header;
    let is_other =
        is_about_options(header) || words(header).any(|word| is_among(word, NO_BUILTINS));
    let is_glossary = rows >= MANY_NAMES
        && likeness(&best).0
        && columns.iter().any(|it| it.mostly(Cell::is_words));
    let is_title_of_best = |at: usize| {
        let is_title = |it: &Cell| !it.is_code && super::is_title(&it.first);
        columns[at].mostly(is_title) && columns[best].mostly(|it| it.is_code)
    };
    match stated {
        // A name need not be set as code to have a signature.
        Some(at) if at == best || columns[at].mostly(Cell::is_name) && !is_title_of_best(at) => {
            return is_signed && is_unfit(at);
        }
        _ if is_other => return false,
        Some(at) => {
            kinds[at] = if columns[at].holds_names() {
                Title
            } else {
                Other
            }
        }
        None if is_signed || is_glossary => {}
        None => return false,
    }
    for kind in kinds.iter_mut().filter(|it| **it == Word) {
        *kind = Other;
    }
    kinds[best] = Word;
    true
}

impl Cells {
    fn of(text: &str, header: &Row, rows: &[&Row], at: usize) -> Self {
        let content = |row: &Row| {
            Some(Inline::of_cell(
                text,
                trimmed(text, row.cells.get(at)?.clone()),
            ))
        };
        let cell = |inline: Inline| {
            let line = inline.lines().next()?;
            let first = inline.literal_text(text).lines().next()?.trim().to_owned();
            let is_code = line.iter().find(|it| it.is_visible())?.is_code();
            let markdown = if line.iter().any(Piece::is_code) {
                markdown_text(line)
            } else {
                first.clone()
            };
            (is_code || !sides::content(&first).is_empty()).then_some(Cell {
                first,
                markdown,
                is_code,
            })
        };
        Self {
            header: content(header)
                .map(|it| plain_text(&it.pieces))
                .unwrap_or_default(),
            cells: rows.iter().filter_map(|row| cell(content(row)?)).collect(),
        }
    }

    fn mostly(&self, holds: impl Fn(&Cell) -> bool) -> bool {
        self.cells.iter().filter(|it| holds(it)).count() * 2 > self.cells.len()
    }

    fn distinct(&self) -> usize {
        let texts: std::collections::HashSet<_> = self
            .cells
            .iter()
            .map(|it| {
                if it.is_call() {
                    it.first.split('(').next()
                } else {
                    Some(&*it.first)
                }
            })
            .collect();
        texts.len()
    }

    fn holds_names(&self) -> bool {
        self.mostly(Cell::is_name) && self.distinct() * 3 > self.cells.len()
    }

    /// Whether its cells are letters and type words, as operands are.
    fn lists_values(&self) -> bool {
        let is_value = |word: &str| {
            word.chars().filter(|it| it.is_alphabetic()).count() == 1 || is_type_word(word)
        };
        let is_list = |it: &Cell| it.is_side() && words(&it.first).all(is_value);
        self.mostly(is_list) && self.distinct() < self.cells.len()
    }
}

impl Cell {
    fn has_signature(&self) -> bool {
        let is_effect =
            |(left, _)| signature::is_side(left) && !left.is_empty() && self.first.len() < 80;
        match signature::at_start(&self.markdown) {
            Some((signature, rest)) if signature.form == Form::Call => rest.trim().is_empty(),
            Some((signature, _)) => signature.form != Form::Letters,
            None => signature::split(&self.first).is_some_and(is_effect) && !self.is_code,
        }
    }

    fn is_name(&self) -> bool {
        let text = &self.first;
        let is_number = text.starts_with("0x") || text.parse::<f64>().is_ok();
        let is_byte = text.len() == 2 && text.starts_with(|it: char| it.is_ascii_digit());
        let spans = code_spans(&self.markdown);
        let is_several =
            self.is_code && spans.len() > 1 && spans.iter().all(|(_, code)| is_name(code));
        (is_name(text) || is_several) && !is_number && !is_byte || self.is_call()
    }

    fn is_call(&self) -> bool {
        WrittenCall::whole(&self.first).is_some()
    }

    fn is_call_with_parameters(&self) -> bool {
        WrittenCall::whole(&self.first).is_some_and(|it| it.is_declaration())
    }

    fn is_side(&self) -> bool {
        signature::is_side(&self.first)
    }

    fn is_count(&self) -> bool {
        self.first.len() == 1 && self.first.parse::<u8>().is_ok()
    }

    fn is_words(&self) -> bool {
        !self.is_code && self.first.contains(' ') && self.first.contains(char::is_lowercase)
    }
}
