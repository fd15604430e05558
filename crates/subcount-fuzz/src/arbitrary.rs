//! Cases for quickcheck.

use quickcheck::{Arbitrary, Gen};
use subcount_core::Limits;

use crate::case::Case;
use crate::generate::Generator;

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Case {
        // quickcheck favours a few edge values, so several of its draws make one seed.
        let mut draw = || {
            (0..8).fold(0_u64, |bits, _| {
                bits << 8 | u64::from(u8::arbitrary(source))
            })
        };
        let (seed, index) = (draw(), draw());
        let case = Generator::new().numbered(seed, index % (2 * source.size() as u64).max(1));
        case.expect("on a free monoid, the generator's own sizes are within the default limits")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        let bounded = self.bounded;
        Box::new(
            self.smaller(&Limits::default())
                .filter(move |smaller| smaller.bounded == bounded),
        )
    }
}
