//! The order in which a select tries its arms.

/// A permutation of up to 64 indices, which is worked out one index at a time.
#[derive(Clone)]
pub(super) struct Shuffle {
    /// One bit for each index that is still to come.
    left: u64,
    /// The number of those bits, which many targets cannot count in one instruction.
    count: u32,
    /// The randomness that is left. Zero gives the indices in ascending order.
    random: u64,
}

impl Shuffle {
    pub(super) const NONE: Self = Self::ascending(0);

    #[inline]
    pub(super) fn new(len: usize, random: u64) -> Self {
        let left = u64::MAX.checked_shr(64 - len as u32).unwrap_or(0);
        Self {
            left,
            count: len as u32,
            random,
        }
    }

    /// The indices of the bits that are set.
    pub(super) const fn ascending(indices: u64) -> Self {
        Self {
            left: indices,
            count: indices.count_ones(),
            random: 0,
        }
    }

    /// One bit for each index that is still to come.
    #[inline]
    pub(super) fn remaining(&self) -> u64 {
        self.left
    }
}

impl Iterator for Shuffle {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.left == 0 {
            return None;
        }
        if self.random == 0 {
            let index = self.left.trailing_zeros();
            self.left &= self.left - 1;
            return Some(index as usize);
        }
        // The high half of the product is a fair pick, and the low half is what is left to pick with.
        let product = u128::from(self.random) * u128::from(self.count);
        self.count -= 1;
        self.random = product as u64;
        let pick = (product >> 64) as u32;
        // The first pick is often the only one. There are no gaps yet, so it needs no loop, whose
        // random length the processor would mispredict.
        let index = if self.left & self.left.wrapping_add(1) == 0 {
            pick
        } else {
            // Clear the lowest `pick` bits that are set, and take the next.
            ((0..pick).fold(self.left, |left, _| left & (left - 1))).trailing_zeros()
        };
        self.left ^= 1 << index;
        Some(index as usize)
    }
}

/// A number for a [`Shuffle`]. It need not be unpredictable, only uniform.
#[inline]
pub(super) fn random() -> u64 {
    // Loom has to be able to repeat an execution.
    if cfg!(loom) {
        return 0;
    }
    #[cfg(feature = "std")]
    {
        std::thread_local! {
            static NEXT: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
        }
        let number = Some(NEXT.get())
            .filter(|&next| next != 0)
            .unwrap_or_else(seed);
        // A linear congruential generator, with Knuth's multiplier. Its high bits are the good
        // ones, and a shuffle picks with those first.
        NEXT.set(number.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1));
        number
    }
    #[cfg(not(feature = "std"))]
    seed()
}

/// The next value of a count that all threads share, scrambled.
#[cfg_attr(feature = "std", cold)]
fn seed() -> u64 {
    use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    static COUNT: AtomicU32 = AtomicU32::new(1);
    let mix = |number: u64| (number ^ (number >> 32)).wrapping_mul(ODD);
    mix(mix(u64::from(COUNT.fetch_add(1, Relaxed)).wrapping_mul(ODD)))
}

#[cfg(all(test, not(loom)))]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn every_index_comes_once() {
        for len in [0, 1, 2, 7, 63, 64] {
            assert!(Shuffle::new(len, 0).eq(0..len));
            let mut order = Vec::from_iter(Shuffle::new(len, random()));
            order.sort_unstable();
            assert!(order.into_iter().eq(0..len));
        }
    }
}
