identification division.
program-id. report1.
environment division.
input-output section.
file-control.
  select sales assign to "SALES" organization sequential.
  select totals assign to "TOTALS" organization sequential.
data division.
file section.
fd sales.
01 sale.
  05 region pic xx.
  05 customer.
    10 filler pic x(4).
    10 branch pic 99.
  05 quantity pic 9(5).
  05 price pic 9(5)v99.
fd totals.
01 total-line pic x(40).
working-storage section.
01 ended pic 9 value 0.
01 last-region pic xx.
01 last-customer pic x(6).
01 amount pic s9(9)v99 comp-3.
01 tax pic s9(9)v99 comp-3.
01 owed pic s9(11)v99 comp-3 value 0.
01 area-owed pic s9(13)v99 comp-3 value 0.
01 all-owed pic s9(15)v99 comp-3 value 0.
01 far pic s9(9) comp-3 value 0.
01 edited-line.
  05 edited-key pic x(20).
  05 edited-sum pic z,zzz,zzz,zzz,zzz.99.
01 shown-sum pic z(15).99.
01 shown-count pic z(8)9.
procedure division.
  open input sales output totals
  read sales at end move 1 to ended end-read
  perform until ended = 1
    move region to last-region
    perform until ended = 1 or region not = last-region
      move customer to last-customer
      perform until ended = 1 or region not = last-region or customer not = last-customer
        multiply quantity by price giving amount
        multiply amount by .175 giving tax rounded
        add tax to amount
        add amount to owed
        if branch > 50 add 1 to far end-if
        read sales at end move 1 to ended end-read
      end-perform
      add owed to area-owed
      move last-customer to edited-key
      move owed to edited-sum
      write total-line from edited-line
      move 0 to owed
    end-perform
    add area-owed to all-owed
    move last-region to edited-key
    move area-owed to edited-sum
    write total-line from edited-line
    move 0 to area-owed
  end-perform
  close sales totals
  move all-owed to shown-sum
  move far to shown-count
  display function trim(shown-sum)
  display function trim(shown-count)
  stop run.
