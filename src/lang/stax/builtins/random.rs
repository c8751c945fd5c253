//! Choices that look random, and are the same on every run of the same source.

use crate::lang::stax::machine::Machine;
use crate::lang::stax::number::{count, to_float};
use crate::lang::stax::value::Value;
use crate::runtime::{Fault, Int, Result};

overloads! { |machine, meter, rest|
    "|'" (a: int) => machine.random.below(&a)?;
    "|'" (a: frac) => machine.random.fraction() * to_float(&Value::Frac(a))?;
    "|'" (a: float) => machine.random.fraction() * a;
    "|'" (a: arr) => choose(&a, machine)?;
}

fn choose(items: &[Value], machine: &mut Machine) -> Result<Value> {
    let index = machine.random.below(&items.len().into())?;
    Ok(items[count(&index)].clone())
}

/// Marsaglia's xorshift64. The language defines its seed and every draw, so the host has no say.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    pub fn seeded_by(source: &str) -> Self {
        let mix = |hash: u64, next: char| hash.wrapping_mul(37).wrapping_add(next.into());
        // The generator would never leave the state 0.
        Self(source.chars().fold(0, mix).max(1))
    }

    fn draw(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn fraction(&mut self) -> f64 {
        self.draw() as f64 / u64::MAX as f64
    }

    fn below(&mut self, bound: &Int) -> Result<Int> {
        const DRAWS: u128 = 1 << u64::BITS;
        let Ok(bound @ 1..=DRAWS) = bound.with_big(|big| u128::try_from(big)) else {
            return Err(Fault::new("there must be 1 to 2^64 things to choose from"));
        };
        // Draws past the last whole multiple would favour the small results.
        loop {
            let draw = u128::from(self.draw());
            if draw < DRAWS - DRAWS % bound {
                return Ok(((draw % bound) as u64).into());
            }
        }
    }
}
