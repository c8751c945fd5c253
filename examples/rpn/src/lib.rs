//! An RPN calculator on 64-bit integers. `docs/reference.md` is its manual and its test suite.

pub const WORDS: [&str; 9] = ["+", "-", "*", "/", "neg", "dup", "drop", "swap", "square"];

#[derive(Default)]
pub struct Calculator {
    pub stack: Vec<i64>,
}

impl Calculator {
    /// Runs one word or number.
    pub fn step(&mut self, word: &str) -> Result<(), String> {
        let results = match word {
            "+" => self.pop().map(|[a, b]| vec![a.checked_add(b)])?,
            "-" => self.pop().map(|[a, b]| vec![a.checked_sub(b)])?,
            "*" => self.pop().map(|[a, b]| vec![a.checked_mul(b)])?,
            "/" => self.pop().map(|[a, b]| vec![floored_quotient(a, b)])?,
            "neg" => self.pop().map(|[a]| vec![a.checked_neg()])?,
            "square" => self.pop().map(|[a]| vec![a.checked_mul(a)])?,
            "dup" => self.pop().map(|[a]| vec![Some(a), Some(a)])?,
            "drop" => self.pop().map(|[_]| vec![])?,
            "swap" => self.pop().map(|[a, b]| vec![Some(b), Some(a)])?,
            _ => vec![Some(
                word.parse().or(Err(format!("unknown word `{word}`")))?,
            )],
        };
        for result in results {
            self.stack
                .push(result.ok_or(format!("`{word}` has no result here"))?);
        }
        Ok(())
    }

    fn pop<const N: usize>(&mut self) -> Result<[i64; N], String> {
        let operands = *self.stack.last_chunk().ok_or("too few numbers")?;
        self.stack.truncate(self.stack.len() - N);
        Ok(operands)
    }
}

fn floored_quotient(a: i64, b: i64) -> Option<i64> {
    let was_rounded_up = a.checked_rem(b)? != 0 && (a < 0) != (b < 0);
    Some(a / b - i64::from(was_rounded_up))
}
