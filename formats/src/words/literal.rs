//! Constants of any width.

use super::Word;
use crate::system::Signal;

/// The unsigned word that the digits spell, or what is wrong with them.
pub fn from_digits(digits: &str, radix: u32, width: usize) -> Result<Word, String> {
    if digits.is_empty() {
        return Err("this constant has no digits".to_owned());
    }
    let too_large = || format!("this constant does not fit in {width} bits");
    let mut limbs: Vec<u32> = Vec::new();
    for digit in digits.chars() {
        let wrong = || format!("`{}` is no digit in base {radix}", digit.escape_debug());
        let mut carry = u64::from(digit.to_digit(radix).ok_or_else(wrong)?);
        for limb in &mut limbs {
            carry += u64::from(*limb) * u64::from(radix);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        limbs.extend((carry > 0).then_some(carry as u32));
        if limbs.last().is_some_and(|top| 32 * limbs.len() - top.leading_zeros() as usize > width) {
            return Err(too_large());
        }
    }
    let is_set = |bit: usize| limbs.get(bit / 32).is_some_and(|limb| limb >> (bit % 32) & 1 == 1);
    Ok((0..width).map(|bit| Signal::from(is_set(bit))).collect())
}
