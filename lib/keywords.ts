/** The words of a text. */
export const words = (text: string) => text.trim().split(/\s+/);

/** The keywords of C and C++. Our names have no "_", so only such words are listed. */
export const KEYWORDS = words(`
  alignas alignof and asm auto bitand bitor bool break case catch char class compl concept const consteval constexpr
  constinit continue decltype default delete do double else enum explicit export extern false float for friend goto
  if inline int long mutable namespace new noexcept not nullptr operator or private protected public register
  requires restrict return short signed sizeof static struct switch template this throw true try typedef typeid
  typename typeof union unsigned using virtual void volatile while xor`);
