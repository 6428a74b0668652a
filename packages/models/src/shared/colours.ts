// Okabe and Ito's colours, dark and light in turn so that neighbours differ in greyscale, then a tint or shade of each.
export const COLOURS = `#0072b2 #e69f00 #007a59 #f0e442 #b84f00 #56b4e9 #5d2a8c #e3a9c9
  #003f63 #f5d491 #004733 #a3d9b8 #7a3400 #c0e2f7 #8f4a70 #cdb8e3`.split(/\s+/);
