//! No text may panic or stall the size parser, and every size must read back
//! from its own name.
#![no_main]

use elect_numbers::{Size, parse_real};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = parse_real(text);
    if let Ok(size) = text.parse::<Size>() {
        assert_eq!(size.to_string().parse::<Size>().ok(), Some(size));
    }
});
