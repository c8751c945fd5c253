//! The words that are symbols: arithmetic, joining, bits and comparisons.

use std::mem::take;

use super::Builtin;
use crate::lang::postrun::value::Value;
use crate::runtime::list::Element;
use crate::runtime::words::words;
use crate::runtime::{Fault, Result};

pub const WORDS: &[Builtin] = words! { vm;
    "+" (&a: int, b: int) { *a = a.wrapping_add(*b) }
        (&a: string, b: string) { a.join(b, &mut vm.host.meter)? }
        (&a: array, b: array) { a.append(b, &mut vm.host.meter)? }
        (&items: array, item: any) { items.edit(1, &mut vm.host.meter)?.push_back(take(item)) }
        (&item: any, items: array) {
            items.edit(1, &mut vm.host.meter)?.push_front(take(item));
            *item = items.clone().into();
        };
    "-" (&a: int, b: int) { *a = a.wrapping_sub(*b) };
    "*" (&a: int, b: int) { *a = a.wrapping_mul(*b) };
    "/" (&a: int, b: int) { *a = a.wrapping_div(divisor(*b)?) };
    "%" (&a: int, b: int) { *a = a.wrapping_rem(divisor(*b)?) };
    "^" (&a: int, b: int) { *a = power(*a, *b)? };

    "&" (&a: int, b: int) { *a &= *b };
    "|" (&a: int, b: int) { *a |= *b };
    "~" (&a: int) { *a = !*a };

    "!" (a: any) { [!take(a).into_truth()] };
    "=" (a: any, b: any) { [a.equals(b, &mut vm.host.meter)?] };
    "<" (&a: int, b: int) { *a = (a < b).into() }
        (a: string, b: string) { [a.compare(b, &mut vm.host.meter)?.is_lt()] };
    ">" (&a: int, b: int) { *a = (a > b).into() }
        (a: string, b: string) { [a.compare(b, &mut vm.host.meter)?.is_gt()] };
};

#[inline]
fn divisor(number: i64) -> Result<i64> {
    match number {
        0 => Err(Fault::division_by_zero()),
        _ => Ok(number),
    }
}

/// Squares and multiplies, since `wrapping_pow` takes only an exponent of 32 bits.
fn power(mut base: i64, mut exponent: i64) -> Result<i64> {
    if exponent < 0 {
        return Err(Fault::new("the exponent is negative"));
    }
    let mut result = 1_i64;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent /= 2;
    }
    Ok(result)
}
