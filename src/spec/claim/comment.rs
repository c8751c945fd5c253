//! Forth's habits. Its stack comments are looser than other signatures: a name such as `n` is as
//! much a type as a name.

use super::slot::ELLIPSES;
use super::{Count, Effect, Expr, Slot};
use crate::words::is_among;

/// Names that say what kind of value stands there, and not which.
const KINDS: &str = "n u c w f flag char addr c-addr a-addr";

impl Effect {
    /// `results` is the right side as it is written.
    pub(super) fn loosen_stack_comment(&mut self, results: &str) {
        for slot in self.takes.iter_mut().chain(&mut self.leaves) {
            if is_range(&slot.text) {
                slot.count = Count::Any;
                self.obstacle = Some("how many values it has depends on its operands".to_owned());
            } else if slot.vectorised {
                // `n'` is a new value.
                *slot = Slot::named(&slot.text);
            }
        }
        for operand in self.takes.iter_mut().filter(|it| it.text.starts_with('"')) {
            operand.count = Count::Zero;
            self.obstacle = Some("it reads the code that follows it".to_owned());
        }
        let slots = || self.takes.iter().chain(&self.leaves);
        let names = || slots().filter_map(|it| it.name.as_deref());
        let stems = || names().map(|name| name.trim_end_matches(|it: char| it.is_ascii_digit()));
        if stems().any(|stem| matches!(stem, "d" | "ud")) && stems().all(|stem| stem != "c") {
            self.obstacle = Some("a double number is not one value".to_owned());
        }
        if results.split_whitespace().any(|word| word == "|") {
            let mut counts = results.split('|').map(|it| it.split_whitespace().count());
            let first = counts.next().unwrap_or_default();
            self.leaves = match counts.all(|it| it == first)
                && !ELLIPSES.iter().any(|it| results.contains(it))
            {
                true => vec![Slot::named("_"); first],
                false => vec![Slot::any_number()],
            };
        }
        self.loosen_results();
    }

    fn loosen_results(&mut self) {
        let is_alone = self.takes.len() == 1 && self.leaves.len() == 1;
        let only_moves = self.leaves.iter().all(|it| it.is_among(&self.takes));
        let names_kinds =
            (self.takes.iter()).all(|it| it.text.len() > 1 || is_among(&it.text, KINDS));
        for result in &mut self.leaves {
            let is_operand =
                |name: &str| self.takes.iter().any(|it| it.name.as_deref() == Some(name));
            // `c-addr` and `#items` are names.
            let is_name = |it: &Expr| !it.is_readable() || !it.names().all(is_operand);
            if result.formula().is_some_and(is_name) {
                *result = Slot {
                    count: result.count,
                    ..Slot::named(&result.text)
                };
            }
            // `( n -- n )` says that a number comes back, not that nothing happens.
            let is_kind = is_alone || !only_moves && names_kinds && is_among(&result.text, KINDS);
            let is_quotient = result.text == "quot" && !is_operand("quot");
            if (is_kind || is_quotient) && result.count == Count::One && result.formula().is_none()
            {
                result.name = None;
            }
        }
    }
}

/// Whether an item is like `xn..x0` or `i*x`, and so stands for any number of values.
fn is_range(item: &str) -> bool {
    let has_ends = |dots| {
        let (first, last) = item.split_once(dots)?;
        let is_name = |it: &str| it.starts_with(char::is_alphabetic);
        Some(is_name(first) && is_name(last))
    };
    let is_ranged = ELLIPSES.into_iter().find_map(has_ends) == Some(true);
    is_ranged && !item.contains(['[', '(']) || is_among(item, "i*x j*x k*x")
}
