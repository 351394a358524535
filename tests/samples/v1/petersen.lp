\ If the minimum is above 0, then 4 rounds are too few.
\ With integer variables, it is 0 exactly if they are enough.
\ call_U_V_R: U calls V in round R. informed_V_R: V is informed by round R.
\ missed_V: V is never informed.
\ vertex 0 0
\ vertex 1 1
\ vertex 2 2
\ vertex 3 3
\ vertex 4 4
\ vertex 5 5
\ vertex 6 6
\ vertex 7 7
\ vertex 8 8
\ vertex 9 9
Minimize
 uninformed: +1 missed_1 +1 missed_2 +1 missed_3 +1 missed_4 +1 missed_5 +1 missed_6
   +1 missed_7 +1 missed_8 +1 missed_9
Subject To
 row_0: +1 missed_1 +1 informed_1_4 = 1
 row_1: +1 missed_2 +1 informed_2_4 = 1
 row_2: +1 missed_3 +1 informed_3_4 = 1
 row_3: +1 missed_4 +1 informed_4_4 = 1
 row_4: +1 missed_5 +1 informed_5_4 = 1
 row_5: +1 missed_6 +1 informed_6_4 = 1
 row_6: +1 missed_7 +1 informed_7_4 = 1
 row_7: +1 missed_8 +1 informed_8_4 = 1
 row_8: +1 missed_9 +1 informed_9_4 = 1
 row_9: +1 call_0_1_1 -1 informed_1_1 = 0
 row_10: +1 call_0_1_2 +1 call_2_1_2 +1 call_6_1_2 +1 informed_1_1 -1 informed_1_2 = 0
 row_11: +1 call_0_1_3 +1 call_2_1_3 +1 call_6_1_3 +1 informed_1_2 -1 informed_1_3 = 0
 row_12: +1 call_0_1_4 +1 call_2_1_4 +1 call_6_1_4 +1 informed_1_3 -1 informed_1_4 = 0
 row_13: -1 informed_2_1 = 0
 row_14: +1 call_1_2_2 +1 call_3_2_2 +1 call_7_2_2 +1 informed_2_1 -1 informed_2_2 = 0
 row_15: +1 call_1_2_3 +1 call_3_2_3 +1 call_7_2_3 +1 informed_2_2 -1 informed_2_3 = 0
 row_16: +1 call_1_2_4 +1 call_3_2_4 +1 call_7_2_4 +1 informed_2_3 -1 informed_2_4 = 0
 row_17: -1 informed_3_1 = 0
 row_18: +1 call_2_3_2 +1 call_4_3_2 +1 call_8_3_2 +1 informed_3_1 -1 informed_3_2 = 0
 row_19: +1 call_2_3_3 +1 call_4_3_3 +1 call_8_3_3 +1 informed_3_2 -1 informed_3_3 = 0
 row_20: +1 call_2_3_4 +1 call_4_3_4 +1 call_8_3_4 +1 informed_3_3 -1 informed_3_4 = 0
 row_21: +1 call_0_4_1 -1 informed_4_1 = 0
 row_22: +1 call_0_4_2 +1 call_3_4_2 +1 call_9_4_2 +1 informed_4_1 -1 informed_4_2 = 0
 row_23: +1 call_0_4_3 +1 call_3_4_3 +1 call_9_4_3 +1 informed_4_2 -1 informed_4_3 = 0
 row_24: +1 call_0_4_4 +1 call_3_4_4 +1 call_9_4_4 +1 informed_4_3 -1 informed_4_4 = 0
 row_25: +1 call_0_5_1 -1 informed_5_1 = 0
 row_26: +1 call_0_5_2 +1 call_7_5_2 +1 call_8_5_2 +1 informed_5_1 -1 informed_5_2 = 0
 row_27: +1 call_0_5_3 +1 call_7_5_3 +1 call_8_5_3 +1 informed_5_2 -1 informed_5_3 = 0
 row_28: +1 call_0_5_4 +1 call_7_5_4 +1 call_8_5_4 +1 informed_5_3 -1 informed_5_4 = 0
 row_29: -1 informed_6_1 = 0
 row_30: +1 call_1_6_2 +1 call_8_6_2 +1 call_9_6_2 +1 informed_6_1 -1 informed_6_2 = 0
 row_31: +1 call_1_6_3 +1 call_8_6_3 +1 call_9_6_3 +1 informed_6_2 -1 informed_6_3 = 0
 row_32: +1 call_1_6_4 +1 call_8_6_4 +1 call_9_6_4 +1 informed_6_3 -1 informed_6_4 = 0
 row_33: -1 informed_7_1 = 0
 row_34: +1 call_2_7_2 +1 call_5_7_2 +1 call_9_7_2 +1 informed_7_1 -1 informed_7_2 = 0
 row_35: +1 call_2_7_3 +1 call_5_7_3 +1 call_9_7_3 +1 informed_7_2 -1 informed_7_3 = 0
 row_36: +1 call_2_7_4 +1 call_5_7_4 +1 call_9_7_4 +1 informed_7_3 -1 informed_7_4 = 0
 row_37: -1 informed_8_1 = 0
 row_38: +1 call_3_8_2 +1 call_5_8_2 +1 call_6_8_2 +1 informed_8_1 -1 informed_8_2 = 0
 row_39: +1 call_3_8_3 +1 call_5_8_3 +1 call_6_8_3 +1 informed_8_2 -1 informed_8_3 = 0
 row_40: +1 call_3_8_4 +1 call_5_8_4 +1 call_6_8_4 +1 informed_8_3 -1 informed_8_4 = 0
 row_41: -1 informed_9_1 = 0
 row_42: +1 call_4_9_2 +1 call_6_9_2 +1 call_7_9_2 +1 informed_9_1 -1 informed_9_2 = 0
 row_43: +1 call_4_9_3 +1 call_6_9_3 +1 call_7_9_3 +1 informed_9_2 -1 informed_9_3 = 0
 row_44: +1 call_4_9_4 +1 call_6_9_4 +1 call_7_9_4 +1 informed_9_3 -1 informed_9_4 = 0
 row_45: +1 call_0_1_1 +1 call_0_4_1 +1 call_0_5_1 <= 1
 row_46: +1 call_0_1_2 +1 call_0_4_2 +1 call_0_5_2 <= 1
 row_47: +1 call_0_1_3 +1 call_0_4_3 +1 call_0_5_3 <= 1
 row_48: +1 call_0_1_4 +1 call_0_4_4 +1 call_0_5_4 <= 1
 row_49: +1 call_1_2_2 +1 call_1_6_2 -1 informed_1_1 <= 0
 row_50: +1 call_1_2_3 +1 call_1_6_3 -1 informed_1_2 <= 0
 row_51: +1 call_1_2_4 +1 call_1_6_4 -1 informed_1_3 <= 0
 row_52: +1 call_2_1_2 +1 call_2_3_2 +1 call_2_7_2 -1 informed_2_1 <= 0
 row_53: +1 call_2_1_3 +1 call_2_3_3 +1 call_2_7_3 -1 informed_2_2 <= 0
 row_54: +1 call_2_1_4 +1 call_2_3_4 +1 call_2_7_4 -1 informed_2_3 <= 0
 row_55: +1 call_3_2_2 +1 call_3_4_2 +1 call_3_8_2 -1 informed_3_1 <= 0
 row_56: +1 call_3_2_3 +1 call_3_4_3 +1 call_3_8_3 -1 informed_3_2 <= 0
 row_57: +1 call_3_2_4 +1 call_3_4_4 +1 call_3_8_4 -1 informed_3_3 <= 0
 row_58: +1 call_4_3_2 +1 call_4_9_2 -1 informed_4_1 <= 0
 row_59: +1 call_4_3_3 +1 call_4_9_3 -1 informed_4_2 <= 0
 row_60: +1 call_4_3_4 +1 call_4_9_4 -1 informed_4_3 <= 0
 row_61: +1 call_5_7_2 +1 call_5_8_2 -1 informed_5_1 <= 0
 row_62: +1 call_5_7_3 +1 call_5_8_3 -1 informed_5_2 <= 0
 row_63: +1 call_5_7_4 +1 call_5_8_4 -1 informed_5_3 <= 0
 row_64: +1 call_6_1_2 +1 call_6_8_2 +1 call_6_9_2 -1 informed_6_1 <= 0
 row_65: +1 call_6_1_3 +1 call_6_8_3 +1 call_6_9_3 -1 informed_6_2 <= 0
 row_66: +1 call_6_1_4 +1 call_6_8_4 +1 call_6_9_4 -1 informed_6_3 <= 0
 row_67: +1 call_7_2_2 +1 call_7_5_2 +1 call_7_9_2 -1 informed_7_1 <= 0
 row_68: +1 call_7_2_3 +1 call_7_5_3 +1 call_7_9_3 -1 informed_7_2 <= 0
 row_69: +1 call_7_2_4 +1 call_7_5_4 +1 call_7_9_4 -1 informed_7_3 <= 0
 row_70: +1 call_8_3_2 +1 call_8_5_2 +1 call_8_6_2 -1 informed_8_1 <= 0
 row_71: +1 call_8_3_3 +1 call_8_5_3 +1 call_8_6_3 -1 informed_8_2 <= 0
 row_72: +1 call_8_3_4 +1 call_8_5_4 +1 call_8_6_4 -1 informed_8_3 <= 0
 row_73: +1 call_9_4_2 +1 call_9_6_2 +1 call_9_7_2 -1 informed_9_1 <= 0
 row_74: +1 call_9_4_3 +1 call_9_6_3 +1 call_9_7_3 -1 informed_9_2 <= 0
 row_75: +1 call_9_4_4 +1 call_9_6_4 +1 call_9_7_4 -1 informed_9_3 <= 0
End
