//! 2×2 matrices of determinant 1 over the integers modulo the prime 2⁶¹ − 1.

use std::ops::Mul;

const PRIME: u64 = (1 << 61) - 1;

/// Row by row, each entry below the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix([u64; 4]);

/// Folds `value` into a hash, with SplitMix64's finaliser. The same on every platform.
pub fn mix(hash: u64, value: u64) -> u64 {
    let mut bits = (hash.rotate_left(23) ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// `a·b + c·d`
fn dot(a: u64, b: u64, c: u64, d: u64) -> u64 {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d);
    let folded = (sum as u64 & PRIME) + (sum >> 61) as u64;
    let folded = (folded & PRIME) + (folded >> 61);
    if folded >= PRIME { folded - PRIME } else { folded }
}

impl Matrix {
    pub const ONE: Matrix = Matrix([1, 0, 0, 1]);

    /// A product of three shears, so that no division is needed.
    pub fn random(seed: u64) -> Matrix {
        let [x, y, z] = [1, 2, 3].map(|part| mix(seed, part) % PRIME);
        let corner = dot(x, y, 1, 1);
        Matrix([corner, dot(corner, z, x, 1), y, dot(y, z, 1, 1)])
    }

    pub fn inverse(self) -> Matrix {
        let Matrix([a, b, c, d]) = self;
        let negated = |entry| if entry == 0 { 0 } else { PRIME - entry };
        Matrix([d, negated(b), negated(c), a])
    }

    pub fn conjugated(self, by: Matrix) -> Matrix {
        if by == Matrix::ONE { self } else { by * self * by.inverse() }
    }

    pub fn mixed_into(self, hash: u64) -> u64 {
        self.0.into_iter().fold(hash, mix)
    }
}

impl Mul for Matrix {
    type Output = Matrix;

    fn mul(self, Matrix([e, f, g, h]): Matrix) -> Matrix {
        let Matrix([a, b, c, d]) = self;
        Matrix([dot(a, e, b, g), dot(a, f, b, h), dot(c, e, d, g), dot(c, f, d, h)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_matrices_form_a_group_that_does_not_commute() {
        for seed in 0..200 {
            let [a, b, c] = [0, 1, 2].map(|part| Matrix::random(3 * seed + part));
            assert_eq!(a * a.inverse(), Matrix::ONE);
            assert_eq!((a * b) * c, a * (b * c));
            assert_ne!(a * b, b * a);
        }
    }

    #[test]
    fn the_largest_entries_reduce_fully() {
        assert_eq!(dot(PRIME - 1, PRIME - 1, PRIME - 1, PRIME - 1), 2);
        assert_eq!(dot(PRIME - 1, 1, 1, 1), 0);
    }
}
