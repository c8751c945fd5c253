//! Random choices.

use dashu::integer::{IBig, UBig};

use super::Builtin;
use super::blocks::empty;
use crate::lang::foam::value::Value;
use crate::runtime::words::words;
use crate::runtime::{Fault, Host, Int, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "?#" (&bound: number) { *bound = random_below(bound, &mut vm.host)? };
    "?=" (items: block) { [vm.host.rng().choice(items.iter()).ok_or_else(empty)?.clone()] };
    "%?" () { [vm.host.rng().bool()] };
};

fn random_below(bound: &Int, host: &mut Host) -> Result<Int> {
    if *bound < Int::ONE {
        return Err(Fault::new("the bound must be at least 1"));
    }
    if let Some(bound) = bound.small() {
        return Ok(host.rng().i64(0..bound).into());
    }
    // Draw numbers with as many bits as the bound until one is below it. At least half of them are.
    let mut bytes = vec![0; bound.bits().div_ceil(8)];
    let spare_bits = 8 * bytes.len() - bound.bits();
    loop {
        host.meter.charge(bound.words())?;
        host.rng().fill(&mut bytes);
        let drawn = Int::from(IBig::from(UBig::from_le_bytes(&bytes) >> spare_bits));
        if drawn < *bound {
            return Ok(drawn);
        }
    }
}
