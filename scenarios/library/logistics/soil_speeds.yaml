# Metres an hour by method and soil, from Tables 8 and 9 of Correia da Fonseca et al. (2021), CC BY 4.0.
# 0 means that the method cannot be used in that soil.
format: 1
soil_speeds:
  # Cables
  jetting:
    {very_soft_clay: 450, soft_clay: 450, firm_clay: 250, stiff_clay: 0, very_stiff_clay: 0, hard_clay: 0,
     very_loose_sand: 300, loose_sand: 300, medium_dense_sand: 200, dense_sand: 0, very_dense_sand: 0, gravel: 0}
  ploughing:
    {very_soft_clay: 0, soft_clay: 375, firm_clay: 500, stiff_clay: 550, very_stiff_clay: 550, hard_clay: 300,
     very_loose_sand: 100, loose_sand: 100, medium_dense_sand: 350, dense_sand: 100, very_dense_sand: 100, gravel: 300}
  cutting:
    {very_soft_clay: 0, soft_clay: 325, firm_clay: 325, stiff_clay: 75, very_stiff_clay: 75, hard_clay: 75,
     very_loose_sand: 0, loose_sand: 0, medium_dense_sand: 275, dense_sand: 275, very_dense_sand: 275, gravel: 0}
  dredging:
    {very_soft_clay: 150, soft_clay: 100, firm_clay: 75, stiff_clay: 50, very_stiff_clay: 50, hard_clay: 50,
     very_loose_sand: 150, loose_sand: 150, medium_dense_sand: 100, dense_sand: 75, very_dense_sand: 75, gravel: 75}
  surface_lay:
    {very_soft_clay: 700, soft_clay: 700, firm_clay: 700, stiff_clay: 700, very_stiff_clay: 700, hard_clay: 700,
     very_loose_sand: 700, loose_sand: 700, medium_dense_sand: 700, dense_sand: 700, very_dense_sand: 700, gravel: 700}
  # Piles
  drilling:
    {very_soft_clay: 0, soft_clay: 0, firm_clay: 0.65, stiff_clay: 0.5, very_stiff_clay: 0.5, hard_clay: 0.25,
     very_loose_sand: 0, loose_sand: 0, medium_dense_sand: 0, dense_sand: 0, very_dense_sand: 0, gravel: 0}
  hammering:
    {very_soft_clay: 15, soft_clay: 12.5, firm_clay: 7.5, stiff_clay: 4.5, very_stiff_clay: 4.5, hard_clay: 0,
     very_loose_sand: 20, loose_sand: 20, medium_dense_sand: 15, dense_sand: 5, very_dense_sand: 5, gravel: 5}
  vibro_piling:
    {very_soft_clay: 175, soft_clay: 75, firm_clay: 0, stiff_clay: 0, very_stiff_clay: 0, hard_clay: 0,
     very_loose_sand: 375, loose_sand: 375, medium_dense_sand: 250, dense_sand: 75, very_dense_sand: 75, gravel: 75}
  suction_pump:
    {very_soft_clay: 200, soft_clay: 100, firm_clay: 0, stiff_clay: 0, very_stiff_clay: 0, hard_clay: 0,
     very_loose_sand: 375, loose_sand: 375, medium_dense_sand: 250, dense_sand: 100, very_dense_sand: 100, gravel: 0}
  rov_jetting:
    {very_soft_clay: 475, soft_clay: 475, firm_clay: 250, stiff_clay: 0, very_stiff_clay: 0, hard_clay: 0,
     very_loose_sand: 250, loose_sand: 250, medium_dense_sand: 250, dense_sand: 0, very_dense_sand: 0, gravel: 0}
