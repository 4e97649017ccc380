# Generates a table of two pools' requests, in steps of ten minutes over two weeks. It is not real data.
BEGIN {
  print "step,pool,count"
  for (step = 0; step < 14 * 144; step++) {
    day = step / 144 * 6.283185
    print step ",web," int((1000 + 800 * sin(day)) * (0.8 + 0.4 * rand()))
    print step ",batch," int(step % 36 < 3 ? 3000 : 100 * rand())
  }
}
