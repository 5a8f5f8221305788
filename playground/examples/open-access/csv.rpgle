**FREE
// An Open Access handler that reads and writes CSV for any record format, in name-value mode.
// The text is the VARCHAR(32000) variable that the program gives as HANDLER's second operand.
ctl-opt main(csv);
/copy QOAR/QRPGLESRC,QRNOPENACC

dcl-c NEWLINE x'25';
dcl-c RETURN_CHARACTER x'0D';
dcl-c QUOTE '"';
dcl-c FILE_ERROR 1299;

dcl-s text varchar(32000) based(textAt);
// How much of the text has been read.
dcl-s position int(10) based(positionAt);
dcl-ds record likeds(QrnNamesValues_T) based(recordAt);
dcl-s value char(32766) based(valueAt);

dcl-proc csv;
  dcl-pi *n;
    file likeds(QrnOpenAccess_T);
  end-pi;

  textAt = file.userArea;
  positionAt = file.stateInfo;
  recordAt = file.namesValues;
  select;
    when file.rpgOperation = QrnOperation_OPEN;
      file.useNamesValues = *on;
      file.stateInfo = %alloc(%size(position));
      positionAt = file.stateInfo;
      position = 0;
    when file.rpgOperation = QrnOperation_READ;
      file.eof = position >= %len(text);
      if not file.eof and not readLine();
        file.rpgStatus = FILE_ERROR;
      endif;
    when file.rpgOperation = QrnOperation_WRITE;
      writeLine();
    when file.rpgOperation = QrnOperation_CLOSE;
      dealloc(n) file.stateInfo;
    other;
      file.rpgStatus = FILE_ERROR;
  endsl;
end-proc;

// Off if the line does not have one cell for each field, or a cell is too long.
dcl-proc readLine;
  dcl-pi *n ind end-pi;
  dcl-s cell varchar(32000);
  dcl-s ending char(1);
  dcl-s i int(10);

  for i = 1 to record.num;
    ending = readCell(cell);
    if (ending = NEWLINE) <> (i = record.num) or %len(cell) > record.field(i).valueMaxLenBytes;
      return *off;
    endif;
    valueAt = record.field(i).value;
    %subst(value : 1 : %len(cell)) = cell;
    record.field(i).valueLenBytes = %len(cell);
  endfor;
  return *on;
end-proc;

// Gives the comma or the new line that ends the cell.
dcl-proc readCell;
  dcl-pi *n char(1);
    cell varchar(32000);
  end-pi;
  dcl-s quoted ind;
  dcl-s current char(1);
  dcl-s previous char(1);

  cell = '';
  dow position < %len(text);
    position += 1;
    previous = current;
    current = %subst(text : position : 1);
    if current = QUOTE;
      quoted = not quoted;
      if quoted and previous = QUOTE;
        cell += QUOTE;
      endif;
    elseif not quoted and (current = ',' or current = NEWLINE);
      return current;
    elseif quoted or current <> RETURN_CHARACTER;
      cell += current;
    endif;
  enddo;
  return NEWLINE;
end-proc;

dcl-proc writeLine;
  dcl-s cell varchar(32000);
  dcl-s i int(10);

  for i = 1 to record.num;
    valueAt = record.field(i).value;
    cell = %trimr(%subst(value : 1 : record.field(i).valueLenBytes));
    if record.field(i).dataType in %list(QrnDatatype_Alpha : QrnDatatype_AlphaVarying);
      // A spreadsheet would run text that starts like a formula.
      if cell <> '' and %scan(%subst(cell : 1 : 1) : '=+-@') > 0;
        cell = '''' + cell;
      endif;
      cell = QUOTE + %scanrpl(QUOTE : QUOTE + QUOTE : cell) + QUOTE;
    endif;
    text += cell;
    if i < record.num;
      text += ',';
    endif;
  endfor;
  text += NEWLINE;
end-proc;
