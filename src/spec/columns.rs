//! What the columns of a table hold, going by their headers.

use std::ops::Range;

use super::layout::{Survey, signature};
use super::markdown::{Inline, Row, Table, plain_text};
use super::notation::is_bare_result;
use super::notation::prose::is_computation;
use super::text::trimmed;
use crate::words::{is_among, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// The builtin that the row is about.
    Word,
    Title,
    Types,
    Effect,
    Takes,
    Gives,
    PseudoCode,
    Value,
    Description,
    Code,
    Input,
    /// The stack that the code starts on.
    Operands,
    Result,
    /// The whole stack, which the next row goes on with.
    Stack,
    Output,
    /// A word or a line of code, depending on the other columns.
    Command,
    Other,
}

const HEADERS: [(Column, &str); 15] = [
    (
        Column::Word,
        "op,operator,operation,opcode,char,character,word,instruction,builtin,built in,primitive,\
         symbol,glyph,token,mnemonic,constant,verb,combinator,op name,word name",
    ),
    (
        Column::Command,
        "command,cmd,function,method,filter,procedure",
    ),
    (Column::Title, "name,title"),
    (
        Column::Types,
        "type,operand,operand type,argument type,overload",
    ),
    (
        Column::Effect,
        "effect,stack effect,signature,stack diagram,stack picture,diagram,stack comment",
    ),
    (Column::Takes, "take,pop,before,stack before,consume"),
    (Column::Gives, "give,pushe,leave,after,stack after,produce"),
    (Column::PseudoCode, "pseudo code,pseudocode,formula"),
    (Column::Value, "value"),
    (
        Column::Description,
        "description,meaning,summary,behavior,behaviour,what it doe,action,explanation,note,purpose,semantic",
    ),
    (
        Column::Code,
        "code,example,expression,expr,program,source,source code,snippet,call,usage,query,\
         statement,example code,code example,example usage,sample,you type,test,invocation",
    ),
    (
        Column::Input,
        "input,stdin,standard input,in,example input,sample input",
    ),
    (
        Column::Result,
        "result,expected,expected result,example result,return,return value,returned value,yield,\
         evaluates to,answer,outcome,you get,result stack,resulting stack,final stack,expected value,\
         equal,rendered",
    ),
    (Column::Stack, "stack"),
    (
        Column::Output,
        "output,expected output,example output,sample output,print,printed,stdout,out,display",
    ),
];

impl Column {
    fn headed(header: &str) -> Self {
        let header = header.split('(').next().unwrap_or_default().to_lowercase();
        let header = words(&header).collect::<Vec<_>>().join(" ");
        let known = |name: &str| {
            let singular = name.strip_suffix('s').unwrap_or(name);
            let found = HEADERS
                .iter()
                .find(|(_, names)| names.split(',').any(|known| known == singular));
            found.map(|&(kind, _)| kind)
        };
        // "Lisp expression" and "Final output" go by their last word, and "Exit code" does not.
        let qualified = || {
            let (_, noun) = header
                .rsplit_once(' ')
                .filter(|(_, noun)| is_among(noun, "expression program result output stack"))?;
            known(noun)
        };
        known(&header).or_else(qualified).unwrap_or(Self::Other)
    }
}

fn content(text: &str, cell: &Range<usize>) -> Inline {
    Inline::of_cell(text, trimmed(text, cell.clone()))
}

/// Whether most of the first cells in the column at `index` are of a kind.
fn mostly(
    text: &str,
    table: &Table,
    index: Option<usize>,
    holds: impl Fn(&Inline) -> bool,
) -> bool {
    const SAMPLE: usize = 20;
    let cells = (table.rows.iter().take(SAMPLE)).filter_map(|row| row.cells.get(index?));
    let fitting = cells.clone().filter(|cell| holds(&content(text, cell)));
    fitting.count() * 2 > cells.count()
}

#[derive(Debug)]
pub struct Columns {
    kinds: Vec<Column>,
    /// Of the header cells, in characters.
    widths: Vec<usize>,
    /// The rows are steps in one session, because the table has an Input and a Stack column and no
    /// other code.
    pub share_state: bool,
    /// The builtins stand under a header such as "Name", which names other things too.
    pub words_are_doubtful: bool,
    /// No header says that a column holds results: its cells only look like values.
    pub results_are_guessed: bool,
    /// No header says that the rows are builtins: their cells only look that way.
    pub are_inferred: bool,
}

impl Columns {
    pub fn of(text: &str, table: &Table) -> Self {
        let kind = |cell: &Range<usize>| Column::headed(&plain_text(&content(text, cell).pieces));
        let mut columns = Self {
            kinds: table.header.cells.iter().map(kind).collect(),
            widths: table
                .header
                .cells
                .iter()
                .map(|cell| text[cell.clone()].chars().count())
                .collect(),
            share_state: false,
            words_are_doubtful: false,
            results_are_guessed: false,
            are_inferred: false,
        };
        columns.settle_by_content(text, table);
        columns.settle_examples(text, table);
        columns.settle_word();
        columns.settle_sides();
        columns
    }

    /// Finds names and signatures under any headers.
    pub fn settled_by(mut self, text: &str, table: &Table, survey: &Survey<'_>) -> Self {
        let (word, held_entries) = (self.position(Column::Word), self.hold_entries());
        let settled = survey.settle_columns(text, table, self.kinds);
        let is_chosen = settled.has_chosen_names;
        self.kinds = settled.kinds;
        let is_moved = word != self.position(Column::Word);
        self.are_inferred = !held_entries || is_moved || is_chosen && self.words_are_doubtful;
        self.words_are_doubtful &= !is_chosen;
        self
    }

    /// Corrects two headers by their cells. A Stack column of numbers makes the table a trace of
    /// steps, and a Returns column of type names holds no results.
    fn settle_by_content(&mut self, text: &str, table: &Table) {
        use Column::*;
        const TYPES: &str = "string str number int integer float bool boolean void object array list promise this self any";
        let mostly = |index, holds: fn(&str) -> bool| {
            mostly(text, table, index, |cell| holds(&plain_text(&cell.pieces)))
        };
        let is_stack = |cell: &str| {
            words(cell).all(|word| word.starts_with(|c: char| c.is_ascii_digit()))
                && words(cell).next().is_some()
                && signature::split(cell).is_none()
        };
        let is_type = |cell: &str| {
            words(cell).next().is_some_and(|word| is_among(word, TYPES)) && !cell.contains('(')
        };
        let stack = self.position(Stack).or(self.position(Gives));
        if self.has(Word) && !self.has(Code) && !self.has(Takes) && mostly(stack, is_stack) {
            self.rename(Word, Input);
            self.rename(Gives, Stack);
        } else if self.has(Command) && !self.has(Code) && mostly(self.position(Result), is_type) {
            self.rename(Result, Other);
        }
    }

    /// Finds code and results by their looks, where the headers name only one of them, or neither.
    fn settle_examples(&mut self, text: &str, table: &Table) {
        use Column::*;
        let holds_values = |index| {
            mostly(text, table, index, |cell| {
                is_bare_result(&plain_text(&cell.pieces))
            })
        };
        let holds_code = |index: &usize| {
            mostly(text, table, Some(*index), |cell| {
                matches!(&cell.pieces[..], [code] if code.is_code()
                    && is_computation(code.unpadded())
                    && !code.text.starts_with("--")
                    && signature::split(&code.text).is_none())
            })
        };
        let result = self.position(Result).or(self.position(Output));
        match (&self.kinds[..], result) {
            ([Code | Input | Other, Other], _) if holds_code(&0) && holds_values(Some(1)) => {
                self.kinds = vec![Code, Result];
                self.results_are_guessed = true;
            }
            (_, None)
                if self.has(Code)
                    && self.has(Takes)
                    && !self.has(Word)
                    && holds_values(self.position(Gives)) =>
            {
                self.rename(Takes, Operands);
                self.rename(Gives, Result);
            }
            (kinds, Some(result)) if !self.has(Code) && !self.has(Command) => {
                let is_open = |index: &usize| match kinds[*index] {
                    Word => holds_values(Some(result)),
                    kind => matches!(kind, PseudoCode | Other),
                };
                let has_code = self.position(Input).is_some_and(|input| holds_code(&input));
                if let Some(index) =
                    (0..result).rfind(|index| !has_code && is_open(index) && holds_code(index))
                {
                    self.kinds[index] = Code;
                }
            }
            _ => {}
        }
    }

    /// Decides which column names the builtin: Command may be code instead, and Name a mnemonic.
    fn settle_word(&mut self) {
        use Column::*;
        let is_described = self.has(Description) || self.has(Effect);
        let has_result = self.has(Result) || self.has(Output) || self.has(Stack) && !is_described;
        if self.has(Word) {
            self.rename(Command, Title);
        } else if has_result && !self.has(Code) {
            self.rename(Command, Code);
        } else {
            self.rename(Command, Word);
        }
        if !self.has(Word) && self.has(Title) && (is_described || self.has(Types)) {
            self.rename(Title, Word);
            self.words_are_doubtful = true;
        }
    }

    /// Decides whether Input, Output and Stack belong to an example or to a signature.
    fn settle_sides(&mut self) {
        use Column::*;
        match (self.has(Word), self.has(Code)) {
            (false, false) => {
                self.share_state = self.has(Stack);
                self.rename(Input, Code);
            }
            (true, false) if self.has(Input) => {
                self.rename(Input, Takes);
                self.rename(Output, Gives);
            }
            (true, false) => self.rename(Stack, Effect),
            (true, true) if self.has(Result) || self.has(Output) => self.rename(Stack, Effect),
            _ => {}
        }
        let is_free = |kind| match kind {
            Gives => !self.has(Takes),
            Value => !self.has(Word),
            _ => true,
        };
        let result = [Result, Stack, Output, Gives, Value]
            .into_iter()
            .find(|&kind| self.has(kind) && is_free(kind));
        if let Some(kind) = result.filter(|_| self.has(Code)) {
            self.rename(kind, Result);
        }
    }

    fn rename(&mut self, from: Column, to: Column) {
        if let Some(index) = self.position(from) {
            self.kinds[index] = to;
        }
    }

    pub fn position(&self, kind: Column) -> Option<usize> {
        self.kinds.iter().position(|&found| found == kind)
    }

    pub fn has(&self, kind: Column) -> bool {
        self.kinds.contains(&kind)
    }

    pub fn width(&self, index: usize) -> usize {
        self.widths[index]
    }

    pub fn kinds(&self) -> &[Column] {
        &self.kinds
    }

    pub fn hold_examples(&self) -> bool {
        self.has(Column::Code) && self.has(Column::Result)
    }

    pub fn hold_entries(&self) -> bool {
        let says_something = |kind: &Column| !matches!(kind, Column::Word | Column::Other);
        self.has(Column::Word) && self.kinds.iter().any(says_something)
    }

    /// The content of each cell of `row`.
    pub fn cells<'a>(&'a self, text: &str, row: &'a Row) -> Cells<'a> {
        Cells {
            columns: self,
            row,
            contents: row.cells.iter().map(|cell| content(text, cell)).collect(),
        }
    }
}

/// A row that has been read.
pub struct Cells<'a> {
    pub columns: &'a Columns,
    pub row: &'a Row,
    pub contents: Vec<Inline>,
}

impl Cells<'_> {
    /// The cell in the first column of this kind, if it shows anything.
    pub fn get(&self, kind: Column) -> Option<&Inline> {
        let cell = self.contents.get(self.columns.position(kind)?)?;
        cell.visible().next().map(|_| cell)
    }
}
