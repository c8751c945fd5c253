//! Copying, dropping and reordering values.

use super::{Builtin, count};
use crate::lang::postrun::value::Value;
use crate::runtime::words::words;
use crate::runtime::{Meter, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "dup"  (&a: any) { [a.clone()] };
    "pop"  (_a: any) {};
    "swap" (&a: any, &b: any) { std::mem::swap(a, b) };
    "roll" (times: int) {
        let (times, height) = (*times, vm.stack.len() - 1);
        roll(&mut vm.stack[..height], times, &mut vm.host.meter)?;
    };
    "rotate" (size: int, times: int) {
        let (size, times, height) = (*size, *times, vm.stack.len() - 2);
        let start = height - count(size, height)?;
        roll(&mut vm.stack[start..height], times, &mut vm.host.meter)?;
    };
};

/// Moves the first value to the end, `times` times; the other way if that is negative.
fn roll(values: &mut [Value], times: i64, meter: &mut Meter) -> Result<()> {
    meter.charge(values.len() / 4)?;
    if let Some(shift) = times.checked_rem_euclid(values.len() as i64) {
        values.rotate_left(shift as usize);
    }
    Ok(())
}
