//! Sparse vectors and matrices. A vector marks its entries in a bit set, so that a triangular solve visits
//! only those, and in order.

/// Smaller entries are the round-off of a cancellation.
pub const DROP: f64 = 1e-14;

#[derive(Clone, Default)]
pub struct Vector {
    pub values: Vec<f64>,
    pub bits: Vec<u64>,
    /// The entries that are not zero, as of the last [`Self::list`].
    pub entries: Vec<u32>,
}

impl Vector {
    pub fn resize(&mut self, length: usize) {
        *self = Self { values: vec![0.0; length], bits: vec![0; length.div_ceil(64)], entries: Vec::new() };
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.bits[index >> 6] |= 1 << (index & 63);
    }

    pub fn list(&mut self) {
        self.entries.clear();
        let mut word = 0;
        while word < self.bits.len() {
            let mut rest = self.bits[word];
            while rest != 0 {
                let index = word << 6 | rest.trailing_zeros() as usize;
                rest &= rest - 1;
                if self.values[index].abs() > DROP {
                    self.entries.push(index as u32);
                } else {
                    self.values[index] = 0.0;
                    self.bits[word] &= !(1 << (index & 63));
                }
            }
            word += 1;
        }
    }

    /// It must have been listed since it last changed.
    pub fn clear(&mut self) {
        while let Some(index) = self.entries.pop() {
            (self.values[index as usize], self.bits[index as usize >> 6]) = (0.0, 0);
        }
    }
}

/// Lists of entries: the rows of a matrix, or its columns.
#[derive(Clone)]
pub struct Lists {
    starts: Vec<u32>,
    pub entries: Vec<(u32, f64)>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Lists {
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Makes a list of the entries that have been pushed since the last.
    #[inline(always)]
    pub fn end_list(&mut self) {
        self.starts.push(self.entries.len() as u32);
    }

    #[inline(always)]
    pub fn of(&self, list: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    /// Adds `factor` times one list to a vector.
    #[inline(always)]
    pub fn add_to(&self, list: usize, factor: f64, vector: &mut Vector) {
        let (entries, mut at) = (self.of(list), 0);
        while at < entries.len() {
            vector.add(entries[at].0 as usize, factor * entries[at].1);
            at += 1;
        }
    }

    #[inline(always)]
    pub fn dot(&self, list: usize, values: &[f64]) -> f64 {
        let (entries, mut at, mut sum) = (self.of(list), 0, 0.0);
        while at < entries.len() {
            sum += entries[at].1 * values[entries[at].0 as usize];
            at += 1;
        }
        sum
    }

    /// Makes these the `count` columns of a matrix that is given by its rows, or the other way round.
    pub fn transpose_from(&mut self, other: &Lists, count: usize) {
        self.starts.clear();
        self.starts.resize(count + 2, 0);
        let mut at = 0;
        while at < other.entries.len() {
            self.starts[other.entries[at].0 as usize + 2] += 1;
            at += 1;
        }
        let mut list = 2;
        while list < count + 2 {
            self.starts[list] += self.starts[list - 1];
            list += 1;
        }
        self.entries.resize(other.entries.len(), (0, 0.0));
        (at, list) = (0, 0);
        while at < other.entries.len() {
            while other.starts[list + 1] as usize <= at {
                list += 1;
            }
            let (index, value) = other.entries[at];
            let next = &mut self.starts[index as usize + 1];
            self.entries[*next as usize] = (list as u32, value);
            (*next, at) = (*next + 1, at + 1);
        }
        self.starts.pop();
    }

    /// Solves with a triangular matrix of these lists, in which each has entries only after its own index,
    /// or if not `ascending`, only before it. Without `diagonal` it has ones there. Returns the work.
    pub fn eliminate(&self, diagonal: Option<&[f64]>, ascending: bool, vector: &mut Vector) -> usize {
        let (words, mut work, mut step) = (vector.bits.len(), 0, 0);
        while step < words {
            let (word, mut done) = (if ascending { step } else { words - 1 - step }, 0);
            loop {
                let rest = vector.bits[word] & !done;
                if rest == 0 {
                    break;
                }
                let bit = if ascending { rest.trailing_zeros() } else { 63 - rest.leading_zeros() };
                done |= 1 << bit;
                let index = word << 6 | bit as usize;
                let mut value = vector.values[index];
                if value.abs() > DROP {
                    if let Some(diagonal) = diagonal {
                        value /= diagonal[index];
                        vector.values[index] = value;
                    }
                    self.add_to(index, -value, vector);
                    work += 1;
                }
            }
            step += 1;
        }
        work + words / 8
    }
}
