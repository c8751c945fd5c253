//! A stable sort for comparisons that can fail or contradict each other, as `slice::sort_by`'s
//! must not.

use super::Result;

/// The indexes `0..count` in ascending order. `is_less` compares the items at two indexes.
pub fn stable_order(
    count: usize,
    mut is_less: impl FnMut(usize, usize) -> Result<bool>,
) -> Result<Vec<usize>> {
    let mut order: Vec<usize> = (0..count).collect();
    let mut merged = Vec::with_capacity(count);
    let mut width = 1;
    while width < count {
        for pair in order.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                let lesser = if is_less(b, a)? {
                    &mut right
                } else {
                    &mut left
                };
                merged.extend(lesser.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut order, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 0..40 {
            let keys: Vec<u8> = (0..count).map(|_| rng.u8(..8)).collect();
            let mut expected: Vec<usize> = (0..count).collect();
            expected.sort_by_key(|&index| keys[index]);
            let actual = stable_order(count, |a, b| Ok(keys[a] < keys[b]));
            assert_eq!(actual.unwrap(), expected);
        }
    }
}
