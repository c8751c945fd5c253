//! What a program's standard input becomes before the program runs.

use super::array::Array;
use super::data;
use super::value::Value;
use crate::runtime::{Meter, Result};

const FENCE: &str = "\"\"\"";

/// The state that standard input gives a program.
pub struct Input {
    /// The input stack, bottom first.
    pub stack: Vec<Value>,
    /// What `_` gives outside every loop.
    pub whole: Array,
    pub x: Value,
    pub y: Value,
    /// The input was one line of values.
    pub evaluated: bool,
}

impl Input {
    /// Splits `text` into lines and, unless `raw`, looks for values or a fenced string in them.
    pub fn new(text: &str, raw: bool, meter: &mut Meter) -> Result<Self> {
        let text = text.replace("\r\n", "\n");
        let lines = Vec::from_iter(text.trim_end_matches('\n').split_terminator('\n'));
        let mut input = Self {
            stack: Vec::new(),
            whole: Array::of_text(&text, meter)?,
            x: Value::ZERO,
            y: Array::of_text(lines.first().unwrap_or(&""), meter)?.into(),
            evaluated: false,
        };
        if !raw
            && let [line] = lines[..]
            && let Some(values) = data::parse(line, meter)?
            && let Some(first) = values.first()
        {
            input.x = first.clone();
            input.stack = values;
            input.evaluated = true;
        } else if !raw && let [FENCE, between @ .., FENCE] = &lines[..] {
            input.stack = vec![Array::of_text(&between.join("\n"), meter)?.into()];
        } else {
            for line in lines.iter().rev() {
                input.stack.push(Array::of_text(line, meter)?.into());
            }
        }
        Ok(input)
    }
}

/// Whether `source` starts with the directive `i`, which spaces and comment lines may precede.
pub fn stays_raw(source: &str) -> bool {
    let mut rest = source.trim_start_matches(' ');
    while let Some((_, next_line)) = rest.strip_prefix('\t').and_then(|it| it.split_once('\n')) {
        rest = next_line.trim_start_matches(' ');
    }
    rest.starts_with('i')
}
