//! Lists of states, in one array.

use std::hint::black_box;

/// The states of a queue whose memory is fetched together.
pub(crate) const READ_AHEAD: usize = 128;

#[derive(Default)]
pub(crate) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// `count` lists, from pairs of a list and an item. The items of a list keep their order.
    pub(crate) fn gather<I: Iterator<Item = (u32, u32)>>(
        count: usize,
        pairs: impl Fn() -> I,
    ) -> Lists {
        // The start of each list is first kept one entry late, where it advances to the list's end.
        let mut starts = vec![0_u32; count + 2];
        pairs().for_each(|(list, _)| starts[list as usize + 2] += 1);
        for list in 0..count {
            starts[list + 2] += starts[list + 1];
        }
        let mut items = vec![0; starts[count + 1] as usize];
        pairs().for_each(|(list, item)| {
            let end = &mut starts[list as usize + 1];
            items[*end as usize] = item;
            *end += 1;
        });
        starts.pop();
        Lists { starts, items }
    }

    /// The lists that `each` gives in turn.
    pub(crate) fn of_each<I: Iterator<Item = u32>>(each: impl Iterator<Item = I>) -> Lists {
        let (mut starts, mut items) = (vec![0], Vec::new());
        for list in each {
            items.extend(list);
            starts.push(items.len() as u32);
        }
        Lists { starts, items }
    }

    /// For each state, the states whose lists have it.
    pub(crate) fn reversed(&self) -> Lists {
        let arrivals = |(source, targets): (u32, _)| {
            <[u32]>::iter(targets).map(move |&target| (target, source))
        };
        Lists::gather(self.count(), || (0..).zip(self.all()).flat_map(arrivals))
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of items in all the lists.
    pub(crate) fn size(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(crate) fn of(&self, list: u32) -> &[u32] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }

    /// Brings some lists into the cache. In loops that do nothing else, the waits for memory
    /// overlap.
    #[inline]
    pub(crate) fn read_ahead(&self, lists: &[u32]) {
        let starts = lists.iter().map(|&list| self.starts[list as usize]);
        black_box(starts.clone().fold(0, |all, start| all | start));
        black_box(starts.fold(0, |all, start| {
            all | self.items.get(start as usize).unwrap_or(&0)
        }));
    }

    pub(crate) fn all(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.count() as u32).map(|list| self.of(list))
    }
}
