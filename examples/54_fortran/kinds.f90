module kinds
  implicit none
  integer, parameter :: wide = kind(1.0d0)
end module kinds
