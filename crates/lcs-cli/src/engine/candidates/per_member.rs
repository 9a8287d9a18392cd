//! One query's notes on the few members that it has touched.

/// A number for each strand of each member. All are 0, except while a query is under way.
pub struct PerMember {
    numbers: Vec<[u32; 2]>,
    touched: Vec<u32>,
}

impl PerMember {
    /// The most that one thread takes for a member, with its place among the candidates.
    pub const BYTES: usize = 40;

    pub fn new(members: usize) -> Self {
        Self { numbers: vec![[0; 2]; members], touched: Vec::new() }
    }

    /// The numbers of a member. The caller must leave one of them above 0.
    #[inline(always)]
    pub fn touch(&mut self, member: usize) -> &mut [u32; 2] {
        let numbers = &mut self.numbers[member];
        if *numbers == [0; 2] {
            self.touched.push(member as u32);
        }
        numbers
    }

    /// Takes the numbers of each member that was touched.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, [u32; 2])> {
        let numbers = &mut self.numbers;
        self.touched.drain(..).map(|member| (member, std::mem::take(&mut numbers[member as usize])))
    }
}
